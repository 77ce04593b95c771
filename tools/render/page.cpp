#include "bough/tools/render/page.hpp"

#include <fmt/core.h>

#include <cctype>

namespace bough {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1140px; margin: 0 auto; padding: 8px 20px 40px; }
h1 { font-size: 26px; }
h1, p, li { overflow-wrap: anywhere; }
h2 { font-size: 19px; margin: 32px 0 8px; padding-bottom: 4px; border-bottom: 1px solid #ddd; }
p { max-width: 840px; margin: 8px 0; }
a { color: #0072b2; }
.alert { border-left: 5px solid #d55e00; background: #fdf1e8; padding: 10px 16px; margin: 14px 0; }
.alert ul { margin: 6px 0 0; }
.passed { border-left: 5px solid #0072b2; background: #eaf4fa; padding: 10px 16px; margin: 14px 0; max-width: none; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; font-size: 13px; }
dl { display: flex; flex-wrap: wrap; gap: 10px 36px; margin: 14px 0; }
dt { font-size: 13px; color: #555; }
dd { font-size: 20px; margin: 0; }
summary { cursor: pointer; color: #0072b2; }
.bar:hover > rect:first-of-type { stroke: #000; stroke-width: 2; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; margin: 8px 0; }
th, td { padding: 3px 10px; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #555; vertical-align: bottom; }
tr:nth-child(odd) td { background: #f5f5f5; }
.figure { text-align: right; }
td.figure, td.name { white-space: nowrap; }
figure { display: inline-block; vertical-align: top; margin: 8px 12px 8px 0; max-width: 100%; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { font-size: 12px; text-align: right; }
@media print { nav, a[download] { display: none; } h2 { break-after: avoid; } }
)";

std::string download_link(std::string_view caption, std::string_view file, std::string_view content) {
  std::string address = "data:application/octet-stream,";
  for (const unsigned char byte : content) {
    if (std::isalnum(byte) != 0 ||
        std::string_view(".-=/:,()").find(static_cast<char>(byte)) != std::string_view::npos) {
      address += static_cast<char>(byte);
    } else {
      address += fmt::format("%{:02X}", byte);
    }
  }
  return fmt::format(R"(<a download="{}" href="{}">{}</a>)", escape_markup(file), address,
                     escape_markup(caption));
}

}  // namespace

Page::Page(std::string title) : title_(std::move(title)) {}

void Page::heading(std::string_view text) {
  body_ += fmt::format("<h2 id=\"section{}\">{}</h2>\n", contents_.size(), escape_markup(text));
  contents_.push_back(fmt::format(R"(<a href="#section{}">{}</a>)", contents_.size(), escape_markup(text)));
}

void Page::paragraph(std::string_view text) { body_ += fmt::format("<p>{}</p>\n", escape_markup(text)); }

void Page::alert(std::string_view title, const std::vector<std::string>& items) {
  body_ += fmt::format("<div class=\"alert\"><strong>{}</strong><ul>\n", escape_markup(title));
  for (const std::string& item : items) body_ += fmt::format("<li>{}</li>\n", escape_markup(item));
  body_ += "</ul></div>\n";
}

void Page::passed(std::string_view text) {
  body_ += fmt::format("{}{}</p>\n", start_of_passed, escape_markup(text));
}

void Page::facts(const std::vector<std::pair<std::string, std::string>>& facts) {
  body_ += "<dl>\n";
  for (const auto& [name, value] : facts) {
    body_ += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", escape_markup(name), escape_markup(value));
  }
  body_ += "</dl>\n";
}

void Page::folded_table(std::string_view caption, const Table& table) {
  body_ +=
      fmt::format("<details><summary>{}</summary>{}</details>\n", escape_markup(caption), to_html(table));
}

void Page::table(const Table& table) { body_ += to_html(table); }

void Page::figure(std::string_view svg, std::string_view name) {
  body_ += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", svg,
                       download_link("Save as SVG", fmt::format("{}.svg", name), svg));
}

void Page::download(std::string_view caption, std::string_view file, std::string_view content) {
  body_ += fmt::format("<p>{}</p>\n", download_link(caption, file, content));
}

std::string Page::html() const {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n"
      "<nav>{2}</nav>\n{3}</body>\n</html>\n",
      escape_markup(title_), style_sheet, contents_.size() > 2 ? join(contents_, "\n") : "", body_);
}

}  // namespace bough
