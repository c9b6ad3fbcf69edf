#include <elastica/command_line.hpp>

int main(int argc, char** argv) { return elastica::run_command_line({argv + 1, argv + argc}); }
