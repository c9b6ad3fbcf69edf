#include <cmath>

#include <nlohmann/json.hpp>

#include <elastica/experiment.hpp>

#include "experiments/config/document.hpp"
#include "experiments/config/grammar.hpp"

namespace elastica::experiments {
namespace {

Json schema_bound(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) <= 0x1p53;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

Json number_schema(const Range& range) {
  Json schema = {{"type", range.whole ? "integer" : "number"}};
  if (std::isfinite(range.low)) {
    schema[range.includes_low ? "minimum" : "exclusiveMinimum"] = schema_bound(range.low);
  }
  if (std::isfinite(range.high)) {
    schema[range.includes_high ? "maximum" : "exclusiveMaximum"] = schema_bound(range.high);
  }
  return schema;
}

Json either(const Json& first, const Json& second) {
  return {{"anyOf", Json::array({first, second})}};
}

Json closed_object(const Json& properties, const Json& required) {
  Json schema = {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
  if (!required.empty()) schema["required"] = required;
  return schema;
}

class SchemaWriter {
 public:
  Json write(const Rule& root) {
    Json schema = {{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                   {"title", root.description}};
    schema.update(object(root));
    schema["$defs"] = definitions_;
    return schema;
  }

 private:
  Json key(const Rule& rule) {
    Json schema = single(rule);
    if (rule.listable) {
      const Json one = rule.kind == Rule::Kind::choice ? schema : share(rule.name, schema);
      schema =
          either(one, {{"type", "array"}, {"items", one}, {"minItems", rule.may_be_empty ? 0 : 1}});
    }
    schema["description"] = rule.description;
    if (rule.default_value) {
      std::visit([&](const auto& value) { schema["default"] = value; }, *rule.default_value);
    }
    return rule.listable || !rule.members.empty() ? share(rule.name + "-key", schema) : schema;
  }

  Json single(const Rule& rule) {
    switch (rule.kind) {
      case Rule::Kind::number:
        return rule.tunable ? tunable_number(rule) : number_schema(rule.range);
      case Rule::Kind::choice:
        return {{"enum", rule.choices}};
      case Rule::Kind::text:
        return {{"type", "string"}};
      case Rule::Kind::scalar:
        return Json::object();
      case Rule::Kind::size:
        return either(number_schema(rule.range),
                      {{"type", "string"}, {"pattern", "^[1-9][0-9]*[xX][1-9][0-9]*$"}});
      case Rule::Kind::object:
        return object(rule);
      case Rule::Kind::typed: {
        Json types = Json::array();
        for (const Rule& type : rule.members) types.push_back(object(type));
        if (rule.or_file) types.push_back({{"type", "string"}});
        return {{"oneOf", types}};
      }
      case Rule::Kind::profiles:
        return {{"type", "object"}, {"additionalProperties", {{"type", "object"}}}};
      case Rule::Kind::anything:
        break;
    }
    return {{"type", "object"}};
  }

  Json tunable_number(const Rule& rule) {
    const Json number = number_schema(rule.range);
    const Json ends = {{"type", "array"}, {"items", number}, {"minItems", 2}, {"maxItems", 2}};
    Json schema = either(number, closed_object({{"tune", ends}}, Json::array({"tune"})));
    if (rule.borrowable) {
      schema["anyOf"].push_back(share(
          "same_as", closed_object({{"same_as", {{"type", "string"}}}}, Json::array({"same_as"}))));
    }
    return schema;
  }

  Json object(const Rule& rule) {
    Json properties = Json::object();
    Json required = Json::array();
    for (const Rule& member : rule.members) {
      properties[member.name] = key(member);
      if (member.required) required.push_back(member.name);
    }
    Json schema = closed_object(properties, required);
    for (const std::string& name : rule.exactly_one_of) {
      schema["oneOf"].push_back({{"required", Json::array({name})}});
    }
    return schema;
  }

  /// A reference to `schema`, which is written once however often it is used.
  Json share(const std::string& name, const Json& schema) {
    for (int variant = 1;; ++variant) {
      const std::string id = variant == 1 ? name : name + "-" + std::to_string(variant);
      if (!definitions_.contains(id)) definitions_[id] = schema;
      if (definitions_[id] == schema) return {{"$ref", "#/$defs/" + id}};
    }
  }

  Json definitions_ = Json::object();
};

}  // namespace
}  // namespace elastica::experiments

std::string elastica::config_schema() {
  return experiments::print_document(
      experiments::SchemaWriter().write(experiments::config_grammar()));
}
