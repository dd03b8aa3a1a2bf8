#include <fmt/core.h>

#include <algorithm>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/stream/output.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

bool holds_tetrahedra(const Format& format) {
    return format.kind == FormatKind::volume || format.kind == FormatKind::either;
}

const Format& format_for(const std::filesystem::path& path, bool needs_volume) {
    const std::string extension = lower_case(path.extension().native());
    std::string cause = "the extension is not that of a format that can be written";
    std::string choices;
    for (const Format& format : formats()) {
        if (format.write == nullptr) continue;
        const bool fit = !needs_volume || holds_tetrahedra(format);
        if (std::ranges::count(format.extensions, extension) > 0) {
            if (fit) return format;
            cause = format.name + " cannot hold tetrahedra";
        }
        if (fit && format.kind != FormatKind::source) choices += " " + format.extensions.front();
    }
    throw UsageError(fmt::format("{}: {}. Use one of:{}.", to_utf8(path.native()), cause, choices));
}

void note_losses(const Scene& scene, const Format& format, bool as_volume, Output& output) {
    const auto lacks = [&](const char* kind, const char* what) {
        output.note(kind, fmt::format("{} holds no {}", format.name, what));
    };
    if (!as_volume && !scene.volume.empty()) {
        lacks("tetrahedra_not_written", "tetrahedra, so only the walls were written");
    }
    if (as_volume && scene.volume.is_second_order() && !format.keeps.second_order) {
        lacks("second_order_not_written", "second-order nodes, so only corners were written");
    }
    const std::vector<Field>& fields = as_volume ? scene.volume_fields : scene.surface_fields;
    if (!fields.empty() && !format.keeps.fields) {
        lacks("fields_not_written", "values at vertices; .vtu does");
    }
    for (const Field& other : as_volume ? scene.surface_fields : scene.volume_fields) {
        if (std::ranges::count(fields, other.name, &Field::name) > 0) continue;
        output.note(
            "fields_not_written",
            fmt::format(
                "left out the vertex values {}, which {}", other.name,
                as_volume
                    ? "only the walls have"
                    : "belong to the tetrahedra; run `surface` first to keep them on the walls"));
    }
    if (!scene.legend.markers.empty() && !format.keeps.markers) {
        lacks("markers_not_written", "markers; .vtp does");
    }
}

}  // namespace

Report write_scene(const Scene& scene, const std::filesystem::path& path,
                   const WriteOptions& options, Progress& progress) {
    return write_scene(scene, path, options, progress, format_for(path, false).write);
}

Report write_scene(const Scene& scene, const std::filesystem::path& path,
                   const WriteOptions& options, Progress& progress,
                   const std::function<void(const Scene&, Output&)>& writer) {
    const Format& format = format_for(path, false);
    const std::string shown = to_utf8(path.native());
    const bool as_volume = holds_tetrahedra(format) && !scene.volume.empty();
    if (format.kind == FormatKind::volume && !as_volume) {
        throw InputError(fmt::format(
            "{}: {} holds tetrahedra, and there are none yet. Mesh the surface first, or write "
            "a surface format such as .vtp.",
            shown, format.name));
    }
    if (format.kind != FormatKind::source && !as_volume && scene.surface.empty()) {
        throw InputError(shown +
                         ": there is no surface to write. Extract or open one first, or write the "
                         "practice tomogram as .mrc.");
    }
    progress.begin("Writing " + to_utf8(path.filename().native()));
    Output output(path, options, progress);
    writer(scene, output);
    if (format.kind != FormatKind::source) note_losses(scene, format, as_volume, output);
    return output.publish();
}

void check_output(const std::filesystem::path& path, bool needs_volume) {
    format_for(path, needs_volume);
    const Progress progress;
    const OutputFile trial(path, progress);
}

void refuse_to_overwrite(const std::filesystem::path& kept, const std::filesystem::path& output) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    const auto whole = [&](const fs::path& path) {
        return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    };
    const fs::path target = whole(kept);
    if (!target.empty() && target == whole(output))
        throw UsageError(to_utf8(kept.native()) +
                         " would be overwritten. Give the output another name.");
}

void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
    const Progress progress;
    Output output(path, {}, progress);
    output.open().write(bytes);
    output.publish();
}

}  // namespace tomomesh::io
