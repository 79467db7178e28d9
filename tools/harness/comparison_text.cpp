/// A comparison as a table, CSV or JSON.
#include <fmt/core.h>

#include <algorithm>
#include <harness/columns.hpp>
#include <harness/comparison.hpp>
#include <io/json.hpp>
#include <io/outputs.hpp>

namespace ellone::harness {
namespace {

using io::Json;

io::JsonObject fields_of(const Run& run) {
  const auto figure = [&](auto member) { return run.result ? Json((*run.result).*member) : Json(); };
  return {{"problem", run.problem},
          {"formulation", run.formulation},
          {"method", run.method},
          {"status", run.status},
          {"products", figure(&Result::products)},
          {"seconds", figure(&Result::seconds)},
          {"gap", figure(&Result::gap)},
          {"violation", figure(&Result::violation)},
          {"error", run.error ? Json(*run.error) : Json()},
          {"objective", figure(&Result::objective)},
          {"nonzeros", figure(&Result::nonzeros)},
          {"iterations", figure(&Result::iterations)},
          {"message", run.message}};
}

std::string csv_cell(const Json& value) {
  if (const auto* text = value.get<std::string>()) return text->empty() ? "" : io::text_cell(*text);
  if (const auto* count = value.get<Index>()) return std::to_string(*count);
  const auto* number = value.get<double>();
  return number ? fmt::format("{}", *number) : "";
}

/// A file's name or a quotation from it must neither break the line nor steer the terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return text;
}

}  // namespace

std::string to_table(const std::vector<Run>& runs) {
  std::vector<Cells> lines{
      {"problem", "formulation", "method", "status", "products", "seconds", "gap", "violation", "error"}};
  std::string messages;
  for (const Run& run : runs) {
    Cells line{printable(run.problem), run.formulation, run.method, run.status};
    if (const auto& r = run.result) {
      line.insert(line.end(), {std::to_string(r->products), fmt::format("{:.4f}", r->seconds),
                               fmt::format("{:.1e}", r->gap), fmt::format("{:.1e}", r->violation)});
    } else {
      messages += printable(fmt::format("{}: {}", run.problem, run.message)) + '\n';
    }
    if (run.error) line.push_back(fmt::format("{:.1e}", *run.error));
    line.resize(lines[0].size());
    std::ranges::replace(line, std::string(), std::string("-"));
    lines.push_back(std::move(line));
  }
  return in_columns(lines, 4) + (messages.empty() ? "" : "\n" + messages);
}

std::string to_csv(const std::vector<Run>& runs) {
  std::string text;
  for (const auto& field : fields_of({})) text += field.first + ',';
  text.back() = '\n';
  for (const Run& run : runs) {
    for (const auto& field : fields_of(run)) text += csv_cell(field.second) + ',';
    text.back() = '\n';
  }
  return text;
}

std::string to_json(const std::vector<Run>& runs) {
  io::JsonList list;
  for (const Run& run : runs) list.emplace_back(fields_of(run));
  return io::json_text(list);
}

}  // namespace ellone::harness
