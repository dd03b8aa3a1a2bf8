#include "tomomesh/molecules/molecule.hpp"

#include <fmt/core.h>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/base/memory.hpp"
#include "tomomesh/voxels/isosurface.hpp"

namespace tomomesh::molecules {
namespace {

/// An atom's Gaussian is cut off at this density, far below any useful isovalue.
constexpr double negligible_density = 1e-4;

/// Keeps the density of an atom with a steep Gaussian within the range of a float.
constexpr double largest_exponent = 60.0;

/// GAMer's limit on the isovalue, as a share of the highest density, so that there is a surface.
constexpr double highest_level_share = 0.44;

/// Beyond this distance an atom's density is negligible.
double reach_of(const Atom& atom, double blobbyness) {
    return std::sqrt(atom.radius * atom.radius + std::log(negligible_density) / blobbyness);
}

Grid grid_around(const std::vector<Atom>& atoms, const MoleculeOptions& options) {
    const double h = options.resolution;
    Box box;
    for (const Atom& atom : atoms) {
        box.add(Box{atom.position, atom.position}.padded(reach_of(atom, options.blobbyness) + h));
    }
    const Vec3 samples = box.size() / h + Vec3{2, 2, 2};
    require_memory(samples.x * samples.y * samples.z * sizeof(float) +
                       samples.y * samples.z * sizeof(voxels::LabelVolume::Row),
                   "the molecule's density", "Try a larger --resolution.");
    Grid grid{.origin = box.low, .steps = {{{h, 0, 0}, {0, h, 0}, {0, 0, h}}}};
    for (std::size_t axis = 0; axis < 3; ++axis)
        grid.size[axis] = static_cast<std::size_t>(samples[axis]);
    return grid;
}

/// Adds an atom's density to section k. A Gaussian is a product of one factor for each axis.
void add_atom(const Atom& atom, const Grid& grid, std::size_t k, double blobbyness,
              std::vector<float>& density) {
    const double h = grid.steps[0].x;
    const Vec3 centre = atom.position - grid.origin;
    const auto squared_offset = [&](std::size_t i, double from) {
        const double offset = static_cast<double>(i) * h - from;
        return offset * offset;
    };
    const double reach = reach_of(atom, blobbyness);
    const double dz = squared_offset(k, centre.z);
    if (dz > reach * reach) return;
    const auto span = [&](double from, double squared_half) {
        const double half = std::sqrt(std::max(squared_half, 0.0));
        return std::pair{static_cast<std::size_t>(std::ceil((from - half) / h)),
                         static_cast<std::size_t>((from + half) / h) + 1};
    };
    const auto [left, right] = span(centre.x, reach * reach - dz);
    std::vector<double> along_x;
    for (std::size_t i = left; i < right; ++i)
        along_x.push_back(std::exp(blobbyness * squared_offset(i, centre.x)));
    const auto [bottom, top] = span(centre.y, reach * reach - dz);
    for (std::size_t j = bottom; j < top; ++j) {
        const double off_row = dz + squared_offset(j, centre.y);
        const double peak = std::exp(
            std::min(blobbyness * (off_row - atom.radius * atom.radius), largest_exponent));
        const auto [begin, end] = span(centre.x, reach * reach - off_row);
        float* row = &density[grid.offset(0, j, k)];
        for (std::size_t i = begin; i < end; ++i)
            row[i] += static_cast<float>(peak * along_x[i - left]);
    }
}

}  // namespace

voxels::Extraction extract_molecule(const Molecule& molecule, const MoleculeOptions& options,
                                    Progress& progress) {
    std::vector<Atom> atoms = molecule.atoms;
    const std::size_t left_out =
        std::erase_if(atoms, [&](const Atom& a) { return a.hetero && !options.hetero; });

    if (atoms.empty())
        throw InputError("the molecule has only hetero atoms; include them with --hetero");
    const Grid grid = grid_around(atoms, options);
    std::vector<float> density(grid.count());
    parallel_for(
        grid.size[2],
        [&](std::size_t k) {
            progress.check();
            for (const Atom& atom : atoms) add_atom(atom, grid, k, options.blobbyness, density);
        },
        1);
    const double level =
        std::min(options.isovalue, highest_level_share * std::ranges::max(density));
    const Image image{grid, std::move(density)};
    voxels::Extraction result =
        voxels::extract_isosurface(image, Crop{}.within({}, grid.size), grid, level, 0, progress);
    if (left_out > 0) {
        result.findings.push_back(
            {"hetero_atoms_left_out",
             fmt::format("left out {} hetero atoms; --hetero includes them", left_out), left_out});
    }
    if (level < options.isovalue) {
        result.findings.push_back(
            {"isovalue_lowered",
             fmt::format("the isovalue was lowered to {:.4g}, which is {} of the highest density",
                         level, highest_level_share)});
    }
    return result;
}

}  // namespace tomomesh::molecules
