#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

#include <elastica/model.hpp>

namespace elastica {

using FieldValue = std::variant<double, std::string>;

/// A field of `Model`, under the name that it has in configs, the store's key, CSV, the outside
/// protocol and Python. All of those follow `model_fields`.
struct ModelField {
  std::string name;
  std::string description;
  std::variant<double Model::*, Fidelity Model::*, TvTerm Model::*> member;
  std::vector<std::string> words = {};  ///< An enum's values, in order; none for a number.
  bool may_be_zero = false;
  bool in_configs = true;

  FieldValue get(const Model& model) const;
};

const std::vector<ModelField>& model_fields();

std::map<std::string, FieldValue> fields_of(const Model& model);

/// Throws InputError for an unknown name or word.
void set_field(Model& model, const std::string& name, const FieldValue& value);

/// Throws InputError if a number is out of its range.
Model checked(const Model& model);

}  // namespace elastica
