#pragma once

#include <span>
#include <string>

namespace tomomesh {

/// One finished file that is to take the place of another.
struct Replacement {
    std::string unnamed;  // a link in /proc to the file; empty if it is at `hidden` already
    std::string hidden;
    std::string target;
    std::string spare;  // an unused name, under which the older file waits
};

struct ReplacementResult {
    int error = 0;           // as in errno
    std::size_t failed = 0;  // which replacement it is about
};

/// Makes all of the replacements or none, even if this process is killed meanwhile.
ReplacementResult replace_together(std::span<const Replacement> replacements);

}  // namespace tomomesh
