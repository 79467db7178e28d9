/// The few SVG elements that charts are made of.
#pragma once

#include <string>
#include <string_view>

namespace ellone::io {

struct Point {
  double x = 0;
  double y = 0;
};

/// In pixels, from the top left.
struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

/// `attributes` are our own markup. Only text comes from users, and it is escaped.
class Svg {
 public:
  Svg(double width, double height);

  void rectangle(const Box& box, std::string_view attributes);
  void line(Point from, Point to, std::string_view attributes);
  void path(std::string_view commands, std::string_view attributes);
  /// Cut short to about `room` pixels. `anchor` is start, middle or end.
  void text(Point at, std::string_view content, double room, std::string_view anchor,
            std::string_view attributes = "");
  void image(const Box& box, std::string_view png, bool blocky);
  /// Until `end_clip`, only what lies inside the box shows.
  void begin_clip(const Box& box);
  void end_clip();

  std::string finish() &&;

 private:
  std::string markup_;
  int clips_ = 0;
};

/// Roughly, in pixels.
double text_width(std::string_view text);

/// Appends a path command, such as M or L, with its point.
void append_command(std::string& commands, char command, Point to);

}  // namespace ellone::io
