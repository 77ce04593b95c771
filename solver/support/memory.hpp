#pragma once

namespace bough {

// Of the whole process; 0 where the system does not tell.
double resident_megabytes();

}  // namespace bough
