#include "bough/solver/files/model_file.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <cctype>

#include "bough/solver/model/limits.hpp"
#include "bough/solver/support/error.hpp"
#include "bough/solver/support/output_file.hpp"
#include "bough/solver/support/text_file.hpp"

namespace bough {
namespace {

enum class Format { unknown, mps, lp };

struct Extension {
  Format format;
  bool gzipped;
};

Extension extension_of(std::string_view path) {
  std::string name(path);
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const bool gzipped = name.ends_with(".gz");
  if (gzipped) name.resize(name.rfind('.'));
  return {name.ends_with(".mps")  ? Format::mps
          : name.ends_with(".lp") ? Format::lp
                                  : Format::unknown,
          gzipped};
}

Extension known_extension(const std::string& path) {
  if (is_model_file(path)) return extension_of(path);
  throw InputError(path +
                   ": the format of the model is unknown; end the name in .mps, .lp, .mps.gz or .lp.gz");
}

std::string gzip(std::string_view text) {
  constexpr int gzip_window = MAX_WBITS + 16;  // zlib's way to ask for a gzip header
  z_stream stream{};
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  std::string packed(deflateBound(&stream, text.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef*>(text.data());
  stream.avail_in = text.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);  // cannot fail with room for deflateBound
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace

bool is_model_file(std::string_view path) { return extension_of(path).format != Format::unknown; }

Model read_model(const std::string& path, std::vector<std::string>* warnings) {
  const Format format = known_extension(path).format;
  const std::string text = read_text(path, limit::model_file_megabytes);
  return format == Format::mps ? parse_mps(text, path, warnings) : parse_lp(text, path, warnings);
}

void write_model(const Model& model, const std::string& path) {
  const Extension extension = known_extension(path);
  const std::string text = extension.format == Format::mps ? to_mps(model) : to_lp(model);
  write_atomically(path, extension.gzipped ? gzip(text) : text);
}

}  // namespace bough
