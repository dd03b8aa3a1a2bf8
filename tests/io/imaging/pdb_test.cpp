#include "seeds.hpp"

namespace tomomesh::io {
namespace {

TEST(Molecules, ReadColumnsAndWords) {
    const Scene pdb = read(seed("atoms.pdb"));
    EXPECT_EQ(std::get<Molecule>(pdb.sources[0]->content).atoms,
              (std::vector<Atom>{{{-101, -202, -303}, 1.625},
                                 {{1, 2, 3}, 1.775},
                                 {{5, 2, 3}, 1.52F, true},  // Bondi's radii, chain by chain
                                 {{2, 2, 3}, 1.8F}}));
    EXPECT_TRUE(pdb.notes.empty());
    Progress progress;
    const Input unknown("a.cif", edited_seed("atoms.cif", "O5'", "Q"));
    EXPECT_EQ(read_input(unknown, progress).notes.at(0).kind, "radius_assumed");
    EXPECT_EQ(
        std::get<Molecule>(read(seed("atoms.pqr")).sources[0]->content).atoms,
        (std::vector<Atom>{{{-101, -202, -303}, 1.8}, {{1, 2, 3}, 1.9}, {{5, 2, 3}, 1.6, true}}));
    EXPECT_SAYS(input_error_of("a.pdb", edited_seed("atoms.pdb", "  1.000", "  1.0x0")), "line 3");
}

}  // namespace
}  // namespace tomomesh::io
