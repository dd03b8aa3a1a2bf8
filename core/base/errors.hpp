#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh {

/// The base of all our exceptions. The message is for the user: it gives the file, the place, the
/// cause and what to try.
class Error : public std::runtime_error {
public:
    explicit Error(const std::string& message, std::optional<Vec3> position = {})
        : std::runtime_error(message), position_(position) {}

    /// Where in space the trouble is, so that the window can show it.
    const std::optional<Vec3>& position() const { return position_; }

private:
    std::optional<Vec3> position_;
};

/// An option or its value is wrong. Exit code 2.
struct UsageError : Error {
    using Error::Error;
};

/// A file cannot be read or written, or the input cannot be treated as asked. Exit code 3.
struct InputError : Error {
    using Error::Error;
};

/// Our fault or TetGen's. Exit code 4.
struct InternalError : Error {
    using Error::Error;
};

/// The user stopped the work. Exit code 130.
struct Cancelled : Error {
    Cancelled() : Error("cancelled") {}
};

/// The exit code, message and position of the exception that ended some work, if any did.
struct Outcome {
    int exit_code = 0;
    std::string message{};
    std::optional<Vec3> position{};
};

/// Describes the exception that is being handled. Precondition: it is a std::exception.
Outcome current_outcome();

}  // namespace tomomesh
