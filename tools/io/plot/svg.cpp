#include <fmt/core.h>

#include <algorithm>
#include <io/plot/svg.hpp>
#include <io/text/encoding.hpp>

namespace ellone::io {
namespace {

constexpr double character_width = 6.8;

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&') {
      markup += c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;";
    } else {
      markup += c;
    }
  }
  return markup;
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view three = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < three.size(); ++i)
      bits |= static_cast<unsigned char>(three[i]) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= three.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string placed(const Box& box) {
  return fmt::format(R"(x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", box.left, box.top, box.width,
                     box.height);
}

}  // namespace

Svg::Svg(double width, double height)
    : markup_(fmt::format(
          R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
          R"(width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12" fill="#222">)"
          "\n",
          width, height)) {
  rectangle({0, 0, width, height}, R"(fill="white")");
}

void Svg::rectangle(const Box& box, std::string_view attributes) {
  markup_ += fmt::format("<rect {} {}/>\n", placed(box), attributes);
}

void Svg::line(Point from, Point to, std::string_view attributes) {
  std::string commands;
  append_command(commands, 'M', from);
  append_command(commands, 'L', to);
  path(commands, attributes);
}

void Svg::path(std::string_view commands, std::string_view attributes) {
  if (!commands.empty()) markup_ += fmt::format("<path d=\"{}\" fill=\"none\" {}/>\n", commands, attributes);
}

void Svg::text(Point at, std::string_view content, double room, std::string_view anchor,
               std::string_view attributes) {
  if (content.empty()) return;
  const auto most = static_cast<std::size_t>(std::max(room / character_width + 0.5, 1.0));
  markup_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", at.x, at.y,
                         anchor, attributes, escaped(printable(content, most)));
}

void Svg::image(const Box& box, std::string_view png, bool blocky) {
  markup_ += fmt::format(
      "<image {} preserveAspectRatio=\"none\" {} xlink:href=\"data:image/png;base64,{}\"/>\n", placed(box),
      blocky ? R"(image-rendering="optimizeSpeed" style="image-rendering:pixelated")" : "", base64(png));
}

void Svg::begin_clip(const Box& box) {
  markup_ += fmt::format("<clipPath id=\"c{0}\"><rect {1}/></clipPath>\n<g clip-path=\"url(#c{0})\">\n",
                         clips_++, placed(box));
}

void Svg::end_clip() { markup_ += "</g>\n"; }

std::string Svg::finish() && { return std::move(markup_) + "</svg>\n"; }

double text_width(std::string_view text) {
  const auto starts_character = [](unsigned char byte) { return (byte & 0xC0) != 0x80; };
  return character_width * static_cast<double>(std::ranges::count_if(text, starts_character));
}

void append_command(std::string& commands, char command, Point to) {
  commands += fmt::format("{}{:.1f} {:.1f}", command, to.x, to.y);
}

}  // namespace ellone::io
