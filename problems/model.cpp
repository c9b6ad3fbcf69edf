#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <type_traits>

#include <elastica/error.hpp>

#include "problems/model_fields.hpp"

namespace elastica {

Model Model::at_unit_spacing() const {
  Model unit = *this;
  unit.a = a / spacing;
  unit.b = b / (spacing * spacing * spacing);
  unit.epsilon = epsilon * spacing * spacing;
  unit.spacing = 1;
  return unit;
}

const std::vector<ModelField>& model_fields() {
  static const std::vector<ModelField> fields{
      {"a",
       "The weight on the length of the image's level lines",
       &Model::a,
       {},
       /*may_be_zero=*/true},
      {"b",
       "The weight on the squared curvature of the level lines. With 0, the model is total "
       "variation",
       &Model::b,
       {},
       /*may_be_zero=*/true},
      {"epsilon", "Smooths the gradient's norm, as sqrt(|gradient|^2 + epsilon)", &Model::epsilon},
      {"fidelity",
       "How the data term measures differences: squared (l2) or absolute (l1)",
       &Model::fidelity,
       {"l2", "l1"}},
      {"tv",
       "Whether the length term is smoothed by epsilon (smooth) or not (exact)",
       &Model::tv,
       {"smooth", "exact"}},
      {"spacing", "The distance between pixels", &Model::spacing, {}, false, /*in_configs=*/false}};
  return fields;
}

FieldValue ModelField::get(const Model& model) const {
  if (words.empty()) return model.*std::get<double Model::*>(member);
  return words[std::visit([&](auto in) { return static_cast<std::size_t>(model.*in); }, member)];
}

std::map<std::string, FieldValue> fields_of(const Model& model) {
  std::map<std::string, FieldValue> values;
  for (const ModelField& field : model_fields()) values[field.name] = field.get(model);
  return values;
}

void set_field(Model& model, const std::string& name, const FieldValue& value) {
  const auto field = std::ranges::find(model_fields(), name, &ModelField::name);
  if (field == model_fields().end()) throw InputError("a model has no field " + name);
  const auto set = [&]<class T>(T Model::*member) {
    if constexpr (std::is_enum_v<T>) {
      const auto word = std::ranges::find(field->words, std::get<std::string>(value));
      if (word == field->words.end()) throw InputError("that is no value of " + name);
      model.*member = static_cast<T>(word - field->words.begin());
    } else {
      model.*member = std::get<double>(value);
    }
  };
  std::visit(set, field->member);
}

Model checked(const Model& model) {
  for (const ModelField& field : model_fields()) {
    if (!field.words.empty()) continue;
    const double value = std::get<double>(field.get(model));
    if (value >= 0 && (field.may_be_zero ? std::isfinite(value) : std::isnormal(value))) continue;
    throw InputError(fmt::format("{} is {}; give a finite {}", field.name, value,
                                 field.may_be_zero ? "weight of 0 or more" : "number above 0"));
  }
  return model;
}

}  // namespace elastica
