#pragma once

#include <span>
#include <string>

namespace tomomesh::io {

/// One finished file that is to take the place of another.
struct Replacement {
    std::string unnamed;  // a link to the open file; empty if the file is at `temporary` already
    std::string temporary;
    std::string target;
    std::string backup;  // an unused name, under which the older file waits
};

struct ReplacementResult {
    int error = 0;           // as in errno
    std::size_t failed = 0;  // the index of the replacement that failed
};

/// Makes all of the replacements or, after an error, none. A single file is replaced in one step.
///
/// No system call renames several files, so all older files of a set move to their backups before
/// any new file arrives, and the last target leaves first and arrives last. If the process dies
/// meanwhile, older and newer files are never mixed, the last target exists only in a whole set,
/// and the older files survive under their own names or as backups.
ReplacementResult replace_together(std::span<const Replacement> replacements);

}  // namespace tomomesh::io
