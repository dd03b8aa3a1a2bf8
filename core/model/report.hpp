#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tomomesh/base/vec3.hpp"

namespace tomomesh {

/// A defect that was found, a repair that was made, or anything else that the user should know.
struct Finding {
    std::string kind{};     // a stable snake_case word for programs, such as "hole_capped"
    std::string message{};  // for people, without the position
    std::size_t count = 1;
    std::optional<Vec3> position{};
    double distance = 0;  // how far the surface moved
};

/// A number that an operation measured, under a stable snake_case key.
struct Figure {
    std::string key;
    double value = 0;
};

/// A region's volume before and after an operation.
struct VolumeChange {
    std::string region;
    double before = 0;
    double after = 0;
};

/// What an operation did.
struct Report {
    std::vector<Finding> findings{};
    std::vector<Figure> figures{};
    std::vector<VolumeChange> volumes{};

    void append(const Report& other) {
        findings.insert(findings.end(), other.findings.begin(), other.findings.end());
        figures.insert(figures.end(), other.figures.begin(), other.figures.end());
        volumes.insert(volumes.end(), other.volumes.begin(), other.volumes.end());
    }
};

}  // namespace tomomesh
