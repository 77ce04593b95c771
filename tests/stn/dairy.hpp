// A plant with every kind of cost and date, and a schedule for it, both small enough to follow by hand.
#pragma once

#include "support/family.hpp"

namespace bough::testing {

// Churn gives whey after an hour, and butter at its release. Pack turns butter into packs for two orders.
inline Json dairy_json() {
  return parse_json(R"({
    "format": 1, "family": "stn", "name": "dairy", "horizon": 10,
    "equipment": [{"name": "Vat", "unavailable": [{"start": 8, "end": 12}, {"start": 3, "end": 4}, {"start": 3.5, "end": 5}],
                   "changeovers": [{"from": "Churn", "to": "Churn", "cost": 3}]},
                  {"name": "Line"}],
    "states": [{"name": "Water", "unlimited": true, "cost": 0.5},
               {"name": "Cream", "initial": 5, "cost": 2, "deliveries": [{"time": 5, "amount": 6}]},
               {"name": "Whey", "end_value": -1},
               {"name": "Butter", "capacity": 8, "holding_cost": 0.25},
               {"name": "Packs", "price": 10, "end_value": 4, "holding_cost": 0.5,
                "orders": [{"time": 9, "amount": 7}, {"time": 4, "amount": 6}]}],
    "tasks": [
      {"name": "Churn", "inputs": {"Water": 0.5, "Cream": 0.5},
       "outputs": {"Butter": 0.8, "Whey": {"fraction": 0.2, "after": 1}},
       "runs_on": [{"equipment": "Vat", "batch": {"max": 10}, "duration": {"fixed": 2}, "cost": {"fixed": 5, "per_amount": 0.1}}]},
      {"name": "Pack", "inputs": {"Butter": 1}, "outputs": {"Packs": 1},
       "runs_on": [{"equipment": "Line", "batch": {"max": 8}, "duration": {"fixed": 1}}]}]})",
                    "dairy");
}

inline Instance dairy(const Edit& edit = [](Json& /*unchanged*/) {}) {
  Json json = dairy_json();
  edit(json);
  return make_instance(json, "dairy");
}

inline Json dairy_schedule() {
  return parse_json(R"({
    "batches": [{"task": "Churn", "equipment": "Vat", "size": 10, "start": 0, "end": 2, "release": 2},
                {"task": "Pack", "equipment": "Line", "size": 8, "start": 3, "end": 4, "release": 4},
                {"task": "Churn", "equipment": "Vat", "size": 10, "start": 5, "end": 7, "release": 8},
                {"task": "Pack", "equipment": "Line", "size": 8, "start": 8, "end": 9, "release": 9}],
    "sales": [{"state": "Packs", "time": 10, "amount": 1}]})",
                    "schedule");
}

}  // namespace bough::testing
