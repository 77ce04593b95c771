// A JSON Schema is made from what a reader asked of its documents, so that it cannot drift from the reader.
// Document::describe gathers it: it allows what any document was allowed, and requires what all had to have.
#pragma once

#include "bough/formulations/input/json.hpp"

namespace bough {

// The gathered schema in its usual spelling and order.
Json finished_schema(const Json& schema);

}  // namespace bough
