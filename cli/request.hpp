#pragma once

#include <filesystem>
#include <optional>

#include "tomomesh/operations/recipe.hpp"

namespace tomomesh {

/// What the command line asks for.
struct Request {
    std::string command;  // "info", "convert", "run" or an operation's name
    std::vector<std::filesystem::path> inputs;
    std::filesystem::path output;
    std::filesystem::path recipe;
    std::filesystem::path report;
    Arguments arguments;
    std::string msh_version = "4.1";
    int threads = 0;
    double time_limit = 0;
    bool quiet = false;
    bool json = false;
};

/// Nothing if help or the version was asked for, and has been printed.
/// @throws UsageError
std::optional<Request> parse_command_line(int argc, const char* const* argv);

}  // namespace tomomesh
