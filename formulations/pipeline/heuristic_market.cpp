#include "bough/formulations/pipeline/heuristic_market.hpp"

#include <algorithm>
#include <utility>

namespace bough::pipeline {

Market::Market(const Plant& plant) : plant_(plant) {
  for (const Tank& tank : plant.tanks) {
    opening_.push_back({{tank.demand}, tank.initial - tank.level.min});
    largest_demand_ = std::max(largest_demand_, tank.demand);
  }
}

void Market::open(Schedule* record) {
  record_ = record;
  stocks_ = opening_;
  sellable_.assign(1, 0);
  sums_.assign(1, 0);
}

void Market::add_run(double hours) {
  const double most = plant_.market_rate < infinity ? plant_.market_rate * hours : infinity;
  sellable_.push_back(sellable_.back() + std::min(most, largest_demand_));
  sums_.push_back(sums_.back() + sellable_.back());
}

void Market::play_run(int tank) {
  Stock& stock = stocks_[tank];
  const Tank& data = plant_.tanks[tank];
  const int k = stock.run++;
  const double early = plant_.strict_tanks ? 0 : 1;  // the share of a run's receipts that can be sold in it
  const double in = std::exchange(stock.received, 0);
  const double sold = std::min({sellable_[k + 1] - sellable_[k], stock.owed, stock.spare + early * in});
  const double spilt = std::max(0.0, stock.spare + in - early * sold - (data.level.max - data.level.min));
  stock.owed -= sold;
  stock.spilt += spilt;
  stock.spare += in - sold - spilt;
  stock.held += stock.spare;
  if (record_ != nullptr && sold > 0) record_->runs[k].dispatches.push_back({data.depot, data.product, sold});
}

// Without receipts a tank sells at the market's rate, until its stock or its demand is gone.
void Market::advance(int tank, int run) {
  Stock& stock = stocks_[tank];
  while (stock.run < run && (stock.received > 0 || record_ != nullptr)) play_run(tank);
  const int first = std::exchange(stock.run, run);
  const double available = std::min(stock.owed, stock.spare);
  int gone = first;  // the first run that ends with all of that sold
  while (gone < run && sellable_[gone + 1] - sellable_[first] < available) ++gone;
  const double sold = gone < run ? available : sellable_[run] - sellable_[first];
  stock.held += (gone - first) * (stock.spare + sellable_[first]) - (sums_[gone] - sums_[first]) +
                (run - gone) * (stock.spare - sold);
  stock.owed -= sold;
  stock.spare -= sold;
}

}  // namespace bough::pipeline
