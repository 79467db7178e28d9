#pragma once

#include <string>
#include <string_view>

namespace ellone::io {

/// Gives `bytes` to the parser that `target` names: one of the folders in inputs/. A clear refusal is
/// fine. A result that contradicts itself, or a message of several lines, throws std::logic_error.
void run_fuzz_target(std::string_view target, const std::string& bytes);

}  // namespace ellone::io
