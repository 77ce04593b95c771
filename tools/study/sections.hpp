// The tables and charts of a study's report, in no particular format.
#pragma once

#include <string>
#include <vector>

#include "bough/tools/render/chart.hpp"
#include "bough/tools/study/summary.hpp"
#include "bough/tools/support/text.hpp"

namespace bough::lab {

struct Section {
  struct Figure {
    LineChart chart;
    ChartStyle style;
  };

  std::string title;
  std::string method;  // how to read it
  Table table;
  std::vector<Figure> figures;
  bool headline = false;  // also printed when the study ends
};

// To about three digits, or "-".
std::string figure_text(std::optional<double> value);
// In the order of the instances.
std::vector<std::string> families_in(const Study& study);

// Those that the study has data for.
std::vector<Section> sections_of(const Study& study, const std::vector<Contender>& contenders);

}  // namespace bough::lab
