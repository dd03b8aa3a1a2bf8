#pragma once

#include <span>

#include "tomomesh/operations/recipe.hpp"

namespace tomomesh::gui {

struct State;

/// The steps that the button Mesh it runs, and the state that they start from.
struct MeshPlan {
    std::shared_ptr<const State> start;
    std::vector<operations::Step> before{};
    operations::Step mesh{};
    std::vector<operations::Step> after{};
    std::string caveat{};  // why an earlier mesh is meshed again, and not the input

    std::vector<operations::Step> steps() const;
};

/// A second `mesh` takes the place of the first, so that deviations do not add up. Steps in between
/// that named, marked by rule or measured are repeated. Work by hand cannot be repeated, so after
/// such work the plan meshes the present scene. The plan extracts anew if the options of extraction
/// have changed. `states` are the states that are still kept, with the present state last.
MeshPlan plan_mesh(std::span<const std::shared_ptr<const State>> states,
                   const operations::Arguments& arguments);

}  // namespace tomomesh::gui
