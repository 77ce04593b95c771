#pragma once

namespace bough {

class Checkpoint;
class Timeline;

// What lasts through all the searches of one solve. Either may be null.
struct Course {
  Checkpoint* checkpoint = nullptr;
  Timeline* timeline = nullptr;
};

}  // namespace bough
