#include <fmt/format.h>

#include <elastica/error.hpp>
#include <elastica/restore.hpp>
#include <elastica/solver_table.hpp>

#include "imaging/text.hpp"

namespace elastica {
namespace {

void check_option(std::string_view name, std::optional<double> value, const Range& range) {
  if (!value || range.contains(*value)) return;
  throw InputError(fmt::format("{} is {}; give {}", name, *value, range.describe()));
}

constexpr Range zero_or_more{.includes_low = true};

}  // namespace

std::string_view to_string(Noise noise) {
  if (noise == Noise::poisson) return "poisson";
  if (noise == Noise::speckle) return "speckle";
  return noise == Noise::gaussian ? "gaussian" : "impulse";
}

Noise noise_named(const std::string& name) {
  for (const Noise noise : {Noise::gaussian, Noise::impulse, Noise::poisson, Noise::speckle}) {
    if (to_lower_case(name) == to_string(noise)) return noise;
  }
  throw InputError(
      fmt::format("there is no noise '{}'; give gaussian, impulse, poisson or speckle", name));
}

std::string describe(const Restoration& restoration) {
  const double percent = 100 * restoration.missing_fraction;
  std::string found;
  if (restoration.zoom_factor > 0) {
    found = fmt::format("zoomed by {}", restoration.zoom_factor);
  } else if (!restoration.noise) {
    found = fmt::format("{:.3g} % missing", percent);
  } else if (*restoration.noise == Noise::impulse) {
    found = fmt::format("impulse noise on {:.3g} %", percent);
    if (restoration.sigma > 0)
      found += fmt::format(", and noise of sigma {:.3g}", restoration.sigma);
  } else {
    found = fmt::format("{}{} noise, sigma {:.3g}", restoration.correlated ? "correlated " : "",
                        to_string(*restoration.noise), restoration.sigma);
    if (percent > 0) found += fmt::format(", and impulses on {:.3g} %", percent);
  }
  const Model& model = restoration.model;
  const std::string_view doubt =
      "; little was removed, because the picture has no flat area in which to measure the noise. "
      "Give sigma to remove more";
  return fmt::format("{}; a = {:.3g}, b = {:.3g}, epsilon = {:.3g}{}", found, model.a, model.b,
                     model.epsilon, restoration.doubtful ? doubt : "");
}

void check_options(const RestoreOptions& options) {
  check_option("the weight a", options.a, zero_or_more);
  check_option("the weight b", options.b, zero_or_more);
  check_option("epsilon", options.epsilon, {});
  check_option("strength", options.strength, zero_or_more);
  check_option("threads", options.threads,
               {.high = 1024, .includes_low = true, .includes_high = true, .whole = true});
  find_solver(to_lower_case(options.solver));
}

void check_options(const DeblurOptions& options) {
  check_options(static_cast<const RestoreOptions&>(options));
  check_option("sigma", options.sigma, zero_or_more);
}

void check_options(const DenoiseOptions& options) {
  check_options(static_cast<const RestoreOptions&>(options));
  check_option("sigma", options.sigma, zero_or_more);
  if (options.sigma && options.noise == Noise::impulse) {
    throw InputError(
        "sigma describes Gaussian noise; to remove both it and impulses, leave out sigma and "
        "noise");
  }
  if (options.sigma && options.noise.value_or(Noise::gaussian) != Noise::gaussian) {
    throw InputError(fmt::format(
        "sigma describes Gaussian noise; for {} noise, leave it out and set strength instead",
        to_string(options.noise.value_or(Noise::gaussian))));
  }
}

}  // namespace elastica
