// Replays a schedule against the plant. It shares no code with the blocks.
#pragma once

#include <vector>

#include "bough/formulations/blend/schedule.hpp"
#include "bough/formulations/common/replay.hpp"

namespace bough::blend {

Verdict check(const Plant& plant, const Schedule& schedule);

// The steps of the replay that the picture draws.
LevelCurve component_level(const Plant& plant, const Schedule& schedule, int component);
SharedTank tank_contents(const Plant& plant, const Schedule& schedule, int tank);
// The runs whose blender or tank is `unit`, in order of time.
std::vector<const Run*> runs_at(const Schedule& schedule, int Run::*kind, int unit);
// The blend's index for a property that its product has a specification for; NaN for an empty run.
double quality(const Plant& plant, const Run& run, int property);

}  // namespace bough::blend
