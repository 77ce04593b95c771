// Models in MPS and LP files. The extension gives the format: .mps or .lp, with .gz after it for gzip.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bough/solver/model/model.hpp"

namespace bough {

// Whether the path has one of these extensions, in either case.
bool is_model_file(std::string_view path);

// Both throw InputError with the file, the line and the remedy. What is legal but likely a slip is added to
// `warnings`.
Model read_model(const std::string& path, std::vector<std::string>* warnings = nullptr);
// Names are made safe for other solvers (see file_names.hpp). Lazy and propagation rows become ordinary ones,
// and switches indicator rows.
void write_model(const Model& model, const std::string& path);

// The same for text in memory, where `source` stands for the file in messages.
Model parse_mps(std::string_view text, const std::string& source,
                std::vector<std::string>* warnings = nullptr);
Model parse_lp(std::string_view text, const std::string& source,
               std::vector<std::string>* warnings = nullptr);
std::string to_mps(const Model& model);
std::string to_lp(const Model& model);

// A maximisation goes into an MPS file negated, under this line, from which parse_mps restores it.
inline constexpr std::string_view negated_objective_comment =
    "* bough: maximise. The objective is negated here, so a minimum of -v means a maximum of v.";

// An LP file holds the objective's constant as the cost of a last column of this name, fixed at 1, as
// Gurobi's do.
inline constexpr std::string_view constant_column = "Constant";

}  // namespace bough
