#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "tomomesh/base/errors.hpp"
#include "tomomesh/io/files.hpp"
#include "tomomesh/io/format.hpp"
#include "tomomesh/io/merge.hpp"
#include "tomomesh/io/stream/input.hpp"
#include "tomomesh/io/stream/text.hpp"

namespace tomomesh::io {
namespace {

bool recognises(const Format& format, const Input& input) {
    return format.read != nullptr && format.recognises != nullptr && format.recognises(input);
}

const Format* format_by_content(const Input& input) {
    const auto found =
        std::ranges::find_if(formats(), [&](const Format& f) { return recognises(f, input); });
    return found == formats().end() ? nullptr : &*found;
}

const Format& format_of(const Input& input) {
    const std::string extension = extension_of(input.path());
    const Format* chosen = nullptr;
    std::set<std::string> known;
    for (const Format& format : formats()) {
        if (format.read == nullptr) continue;
        if (input.is_folder() && format.reads_folders && recognises(format, input)) return format;
        if (input.is_folder()) continue;
        known.insert(format.extensions.begin(), format.extensions.end());
        if (std::ranges::count(format.extensions, extension) == 0) continue;
        if (recognises(format, input)) return format;
        if (chosen == nullptr || format.recognises == nullptr) chosen = &format;
    }
    if (chosen == nullptr) chosen = format_by_content(input);
    if (chosen != nullptr) return *chosen;
    std::string advice = "These can be read:";
    for (const std::string& name : known) advice += " " + name;
    input.fail("neither the extension nor the content is of a known format", advice + ".");
}

/// Catches what is often downloaded in place of the data.
void refuse_stand_ins(const Input& input) {
    const std::string opening = input.opening();
    if (opening.empty()) input.fail("the file is empty", "Copy or export it again.");
    const std::string start = lower_case(trimmed(opening).substr(0, 40));
    if (start.starts_with("version https://git-lfs")) {
        input.fail("this is a Git LFS pointer, not the data", "Fetch them with `git lfs pull`.");
    }
    if (opening.size() > 262 && opening.compare(257, 5, "ustar") == 0) {
        input.fail("this is a tar archive", "Unpack it first.");
    }
    if (opening.starts_with("PK\x03\x04")) input.fail("this is a zip archive", "Unpack it first.");
    if (start.starts_with("<!doctype html") || start.starts_with("<html")) {
        input.fail("this is a web page, not the data", "Download the raw file.");
    }
}

void make_text_valid(Scene& scene, const Input& input) {
    bool guessed = false;
    const auto mend = [&](std::string& text) {
        std::string valid = to_utf8(text);
        guessed = guessed || valid != text;
        text = std::move(valid);
    };
    for (auto& [id, region] : scene.legend.regions) {
        mend(region.name);
        mend(region.object);
    }
    for (auto& [id, marker] : scene.legend.markers) {
        mend(marker.name);
        std::ranges::for_each(marker.groups, mend);
    }
    for (Field& field : scene.surface_fields) mend(field.name);
    for (Field& field : scene.volume_fields) mend(field.name);
    mend(scene.unit);
    if (guessed) {
        scene.notes.push_back(
            {"encoding_assumed", input.path().filename().native() +
                                     ": some names are not UTF-8 and were read as Latin-1"});
    }
    for (Finding& note : scene.notes) mend(note.message);
}

}  // namespace

Scene read_input(const Input& input, Progress& progress, const ReadOptions& options) {
    if (!input.is_folder()) refuse_stand_ins(input);
    const Format& format = format_of(input);
    if (!input.part().empty() && !format.reads_parts)
        input.fail("the path names a part inside a file, but this format has no parts",
                   "Name just the file.");
    try {
        Scene scene = format.read(input, options, progress);
        make_text_valid(scene, input);
        return scene;
    } catch (const InputError& error) {
        const Format* other = recognises(format, input) ? nullptr : format_by_content(input);
        if (other == nullptr) throw;
        throw InputError(fmt::format("{} The content looks like {}: try the extension {}.",
                                     error.what(), other->name, other->extensions.front()),
                         error.position());
    } catch (const std::bad_alloc&) {
        input.fail("there is not enough memory to read it", "Use a smaller file.");
    }
}

Scene read_scene(const std::vector<std::filesystem::path>& paths, Progress& progress,
                 const ReadOptions& options) {
    if (paths.empty()) throw UsageError("no input file was given");
    std::vector<NamedScene> parts;
    for (const std::filesystem::path& path : paths) {
        progress.begin("Reading " + to_utf8(path.filename().native()));
        const Input input(path);
        parts.push_back({to_utf8(input.stem()), read_input(input, progress, options)});
        if (options.companions != nullptr)
            std::ranges::copy(input.companions(), std::back_inserter(*options.companions));
    }
    return parts.size() == 1 ? std::move(parts.front().scene) : merge(std::move(parts));
}

std::string read_text(const std::filesystem::path& path) {
    const Input input(path);
    if (input.is_folder()) input.fail("this is a folder", "Name a file.");
    if (!input.part().empty()) input.fail("the path goes on past a file", "Name just the file.");
    return to_utf8(input.text());
}

}  // namespace tomomesh::io
