#include <fmt/core.h>

#include "tomomesh/base/version.hpp"
#include "tomomesh/cli/manual/outline.hpp"
#include "tomomesh/cli/manual/pages.hpp"
#include "tomomesh/io/format.hpp"

namespace tomomesh::cli {
namespace {

constexpr const char* man_opening = R"(.SH NAME
tomomesh \- turn segmentations into labelled tetrahedral meshes
.SH SYNOPSIS
.B tomomesh mesh
.IR INPUT ...
.B \-o
.I FILE
.br
.B tomomesh
.I COMMAND
.B \-\-help
.SH DESCRIPTION
Reads surfaces, label images, densities, IMOD models or molecules, repairs the walls, finds the
compartments and fills each with tetrahedra. Regions, markers and their names reach the solver's
file. Lengths are in the input's unit, unless they name one, as in 8nm. A failed run leaves older files whole.
)";

constexpr const char* closing = R"(.SH EXIT STATUS
0 done; 2 wrong usage; 3 the input cannot be read, or cannot be meshed as asked; 4 a fault of
tomomesh or TetGen; 130 cancelled.
.SH EXAMPLES
.nf
tomomesh sample \-o cell.obj
tomomesh mesh cell.obj \-o cell.xdmf \-\-report cell.json
tomomesh batch spines/*.off \-o meshes
.fi
.SH SEE ALSO
.BR tomomesh\-gui (1),
and the manual in share/doc/tomomesh below the prefix of the installation.
)";

std::string roff(const std::string& text) {
    return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "`", "");
}

std::string list_of(const std::vector<operations::Parameter>& parameters) {
    std::string text;
    for (const operations::Parameter& parameter : parameters)
        text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(usage_of(parameter)),
                            roff(help_of(parameter)));
    return text;
}

std::string man_commands(bool main) {
    std::string text;
    for (const Command& command : commands()) {
        if (command.is_main == main)
            text += fmt::format(".SS {}\n{}\n.PP\nExample: {}\n{}", roff(synopsis_of(command)),
                                roff(command.help), roff(example_of(command)),
                                list_of(own_parameters(command)));
    }
    return text;
}

std::string formats_text() {
    std::string text;
    for (const io::Format& format : io::formats()) {
        text += roff(format.name) + ":";
        for (const std::string& extension : format.extensions) text += " " + extension;
        text += format.write == nullptr ? " (read only)\n.br\n" : "\n.br\n";
    }
    return text;
}

}  // namespace

std::string man_page() {
    std::string text =
        fmt::format(".TH TOMOMESH 1 \"\" \"tomomesh {}\"\n{}.SH COMMANDS\n{}.SH SHARED OPTIONS\n",
                    version(), man_opening, man_commands(true));
    for (const OptionGroup& group : shared_groups())
        text += ".SS " + roff(group.title) + "\n" + list_of(group.parameters);
    return text + ".SH SINGLE OPERATIONS\n" + man_commands(false) + ".SH FORMATS\n" +
           formats_text() + closing;
}

}  // namespace tomomesh::cli
