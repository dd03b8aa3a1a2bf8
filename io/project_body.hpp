#pragma once

#include <string_view>

#include "tomomesh/model/report.hpp"
#include "tomomesh/model/scene.hpp"

// What a project file holds after its header. A part may be added at its end, which older releases
// pass over. Any other change needs a new format version, and a reader for the old one.

namespace tomomesh::io {

/// What came of one step of a project's history.
struct StepOutcome {
    Report report;
    double seconds = 0;
};

/// All that a project holds beside its scene.
struct ProjectHistory {
    std::vector<std::string> inputs{};
    std::vector<StepOutcome> outcomes{};
    std::string recipe{};  // JSON
};

struct ProjectBody {
    Scene scene;
    ProjectHistory history;
    bool has_length_powers = false;  // release 1.1.0 did not store those of the fields
};

/// Appends the body to `header`. Precondition: the scene is compact.
std::string encode_project_body(const Scene& scene, const ProjectHistory& history,
                                std::string header = {});

/// @throws InputError, which gives only the cause, if the bytes are no such body.
ProjectBody decode_project_body(std::string_view bytes);

}  // namespace tomomesh::io
