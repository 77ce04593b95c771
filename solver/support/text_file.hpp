// The one place where a user's file becomes text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace bough {

// The file's contents, gunzipped if need be and decoded. Throws InputError if it cannot be read, or holds
// more than `most_megabytes` before or after gunzipping.
std::string read_text(const std::string& path, std::size_t most_megabytes);

// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or Windows-1252 with any line ends.
// Throws InputError, naming `source`, for bytes that are no text or mix encodings.
std::string decode_text(std::string bytes, const std::string& source);

// A user's word in quotes, short and free of control characters, for a message.
std::string in_quotes(std::string_view word);

}  // namespace bough
