#include "bough/formulations/input/schema.hpp"

#include <algorithm>
#include <cmath>

#include "bough/formulations/input/document_state.hpp"

namespace bough {
namespace {

void include(Json& list, const Json& item) {
  if (list.is_null() || std::ranges::count(list.items(), item) == 0) list.push(item);
}

// A limit that differs between documents depends on other data, so no fixed one is right.
void merge_limit(Json& schema, const char* key, double limit, bool first) {
  const Json* known = schema.find(key);
  if (first && std::isfinite(limit)) {
    schema[key] = limit;
  } else if (known != nullptr && known->number() != limit) {
    schema.erase(key);
  }
}

bool has_type(const Json& schema, const char* type) {
  const Json* types = schema.find("type");
  return types != nullptr && std::ranges::count(types->items(), Json(type)) > 0;
}

}  // namespace

void Document::describe(Json& schema) const { state_->describe(0, schema); }

void Document::State::describe(int place, Json& schema) const {
  const Place& here = places[place];
  const auto wanted = [&](Json::Type type) { return (here.types >> static_cast<int>(type) & 1U) != 0; };
  if (schema.is_null()) schema = Json::object();
  if (wanted(Json::Type::boolean)) include(schema["type"], "boolean");
  if (wanted(Json::Type::text)) include(schema["type"], "string");
  for (const std::string& word : here.words) include(schema["enum"], word);
  if (wanted(Json::Type::number)) {
    const bool first = !has_type(schema, "integer") && !has_type(schema, "number");
    include(schema["type"], here.whole ? "integer" : "number");
    merge_limit(schema, "minimum", here.range.min, first);
    merge_limit(schema, "maximum", here.range.max, first);
  }
  if (wanted(Json::Type::array)) include(schema["type"], "array");
  if (here.first_item >= 0) {
    for (int k = 0; k < count_of(here.value->items()); ++k) describe(here.first_item + k, schema["items"]);
  }
  if (!wanted(Json::Type::object)) return;
  include(schema["type"], "object");
  if (here.keyed_by_names) {
    for (const auto& entry : here.keys) describe(entry.second, schema["additionalProperties"]);
    return;
  }
  if (here.keys.empty()) return;
  Json required = Json::array();
  for (const auto& [key, child] : here.keys) {
    describe(child, schema["properties"][key]);
    if (places[child].required && !places[child].tested) required.push(key);
  }
  if (!here.taken) schema["additionalProperties"] = false;
  if (!here.holds(Json::Type::object)) return;
  if (const Json* known = schema.find("required")) {
    std::erase_if(required.items(),
                  [&](const Json& key) { return std::ranges::count(known->items(), key) == 0; });
  }
  schema["required"] = std::move(required);
}

Json finished_schema(const Json& schema) {
  if (schema.type() != Json::Type::object) return schema;
  Json result = Json::object();
  for (const char* key :
       {"type", "enum", "minimum", "maximum", "required", "items", "additionalProperties"}) {
    const Json* value = schema.find(key);
    if (value != nullptr && *value != Json::array()) result[key] = finished_schema(*value);
  }
  if (const Json* properties = schema.find("properties")) {
    for (const Json::Member& member : properties->members()) {
      result["properties"][member.key] = finished_schema(member.value);
    }
  }
  const Json* types = schema.find("type");
  if (types == nullptr) return result;
  if (types->items().size() == 1) {
    result["type"] = types->items()[0];
  } else if (const Json* words =
                 schema.find("enum")) {  // the words bind a text, but not a number in its place
    result["if"] = Json::object({{"type", "string"}});
    result["then"] = Json::object({{"enum", *words}});
    result.erase("enum");
  }
  return result;
}

}  // namespace bough
