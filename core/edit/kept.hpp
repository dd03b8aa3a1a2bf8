#pragma once

#include <set>

#include "tomomesh/model/legend.hpp"

namespace tomomesh::edit {

/// A marker that has this name among its groups marks walls that meshing leaves unchanged.
inline constexpr const char* kept_group = "kept";

inline std::set<MarkerId> kept_markers(const Legend& legend) {
    std::set<MarkerId> kept;
    for (const auto& [id, marker] : legend.markers) {
        for (const std::string& group : marker.groups) {
            if (group == kept_group) kept.insert(id);
        }
    }
    return kept;
}

}  // namespace tomomesh::edit
