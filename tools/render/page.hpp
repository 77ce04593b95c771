// A self-contained HTML page, built from top to bottom. It loads nothing and runs no script.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bough/tools/render/text.hpp"

namespace bough {

// Every argument is plain text, unless it is called svg.
class Page {
 public:
  explicit Page(std::string title);

  void heading(std::string_view text);
  void paragraph(std::string_view text);
  // A box that stands out, with a list.
  void alert(std::string_view title, const std::vector<std::string>& items);
  void table(const Table& table);
  // With a link that saves it as `name`.svg. Figures in a row stand side by side where there is room.
  void figure(std::string_view svg, std::string_view name);
  // A link that saves `content` under the file name.
  void download(std::string_view caption, std::string_view file, std::string_view content);

  std::string html() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace bough
