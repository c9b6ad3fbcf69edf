#include "cli/arguments.hpp"

#include <iostream>

#include <fmt/format.h>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/variables_map.hpp>

#include <elastica/error.hpp>
#include <elastica/threads.hpp>

namespace elastica::cli {
namespace {

/// Boost calls a value invalid without saying what would be valid. Any text is, so it is a number.
const char* expected_number(const po::options_description& options,
                            const po::invalid_option_value& error) {
  const std::string name = error.get_option_name();
  const auto* option = options.find_nothrow(name.substr(name.find_first_not_of('-')), false);
  const bool whole = option != nullptr &&
                     dynamic_cast<const po::typed_value<int>*>(option->semantic().get()) != nullptr;
  return whole ? "a whole number" : "a number, such as 0.5";
}

/// Boost writes a short option such as -a with two dashes, which it would not accept.
std::string message_of(const po::error_with_option_name& error) {
  std::string message = error.what();
  const std::string name = error.get_option_name();
  const std::size_t place = message.rfind(name);
  if (name.size() == 3 && place != std::string::npos) message.erase(place, 1);
  return message;
}

}  // namespace

std::optional<std::vector<std::string>> parse_arguments(const Arguments& arguments,
                                                        const Help& help,
                                                        const po::options_description& options) {
  constexpr unsigned line_length = 100;
  po::options_description all("Options", line_length);
  for (const auto& option : options.options()) all.add(option);
  all.add_options()("help,h", "show this help");

  // An abbreviation that works today would break when an option is added.
  const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  try {
    const auto parsed = po::command_line_parser(arguments).options(all).style(style).run();
    po::variables_map values;
    po::store(parsed, values);
    if (values.count("help") != 0) {
      std::cout << "Usage: " << help.usage << "\n\n" << help.description << "\n\n" << all;
      std::cout << "\nExamples:\n" << help.examples << '\n';
      return std::nullopt;
    }
    po::notify(values);
    return po::collect_unrecognized(parsed.options, po::include_positional);
  } catch (const po::invalid_option_value& error) {
    refuse_usage(help, fmt::format("{}; give {}", message_of(error), expected_number(all, error)));
  } catch (const po::multiple_occurrences& error) {
    refuse_usage(help, message_of(error));
  } catch (const po::error& error) {
    refuse_usage(help, error.what());
  }
}

void refuse_usage(const Help& help, std::string_view fault) {
  throw InputError(fmt::format("{}\nUsage: {}\nAdd --help for the options.", fault, help.usage));
}

void add_threads_option(po::options_description& options, int& threads) {
  threads = default_threads();
  const auto check = [most = 1024](int count) {
    if (count < 1 || count > most) {
      throw InputError(fmt::format("--threads is {}; give a number from 1 to {}", count, most));
    }
  };
  options.add_options()("threads", po::value(&threads)->value_name("N")->notifier(check),
                        "number of threads (default: all cores); only the speed changes");
}

}  // namespace elastica::cli
