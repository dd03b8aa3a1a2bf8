#pragma once

#include <array>
#include <map>
#include <set>

#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/model/sources/atoms.hpp"

namespace tomomesh::io {

/// The biological assemblies of a structure: the copies of its chains that make up the molecule as
/// it is in the cell.
struct Assemblies {
    /// The three rows of a rotation, each followed by its part of a translation.
    using Operator = std::array<double, 12>;

    /// Copies of these chains, one for each way to take an operator from each list. That of the
    /// last list applies first.
    struct Copies {
        std::set<std::string> chains{};
        std::vector<std::vector<std::string>> lists{};
    };

    std::map<std::string, Operator> operators;
    std::map<std::string, std::vector<Copies>> by_name;

    /// The names of those that are not just these chains, once each and where they are.
    std::vector<std::string> differing_from(const std::set<std::string>& chains) const;

    /// Precondition: there is an assembly of this name.
    /// @throws InputError if an operator is missing, or the copies would not fit in memory.
    std::vector<Atom> build(const Input& input, const std::string& name,
                            const std::map<std::string, std::vector<Atom>>& chains) const;
};

/// The items of a list with commas between them, without blanks round them.
std::vector<std::string> comma_items(std::string_view list);

}  // namespace tomomesh::io
