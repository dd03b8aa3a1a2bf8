#include <fmt/core.h>

#include <cstring>

#include "tomomesh/io/format.hpp"
#include "tomomesh/io/imaging/source_scene.hpp"
#include "tomomesh/io/imaging/tiff_description.hpp"
#include "tomomesh/io/imaging/tiff_file.hpp"

namespace tomomesh {
namespace {

bool is_tiff(const Input& input) {
    using namespace std::string_view_literals;
    const std::string_view start = input.head(4);
    return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

/// Pads each number, so that slice_2 sorts before slice_10.
std::string sorting_key(const std::string& name) {
    std::string key;
    for (std::size_t at = 0; at < name.size();) {
        const std::size_t digits = std::strspn(&name[at], "0123456789");
        if (digits > 0) key.append(20 - std::min<std::size_t>(digits, 20), '0');
        key.append(name, at, std::max<std::size_t>(digits, 1));
        at += std::max<std::size_t>(digits, 1);
    }
    return key + '/' + name;
}

std::vector<Input> slices_in(const Input& folder) {
    std::map<std::string, std::filesystem::path> paths;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(folder.path(), error), end; entry != end;
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        const std::string extension = extension_of(name);
        if (!name.starts_with('.') && (extension == ".tif" || extension == ".tiff"))
            paths[sorting_key(name)] = entry->path();
    }
    if (error)
        folder.fail("the folder cannot be listed: " + error.message(), "Check its permissions.");
    if (paths.empty()) folder.fail("this folder holds no TIFF slices", "Name the files in it.");
    std::vector<Input> slices;
    slices.reserve(paths.size());
    for (const auto& [key, path] : paths) slices.emplace_back(path);
    return slices;
}

/// The pages of one file, or of all files in a folder.
class Stack {
public:
    explicit Stack(const Input& input)
        : input_(input), files_(input.is_folder() ? slices_in(input) : std::vector{input}) {
        for (std::size_t i = 0; i < files_.size(); ++i) {
            for (const std::uint64_t offset : TiffFile(files_[i]).pages())
                pages_.emplace_back(i, offset);
        }
        const TiffFile& first = open(0);
        layout_ = first.layout();
        set_sections(pages_.size());
        description_ =
            parse_tiff_description(first.description(), first.resolution(), layout_.size);
        if (input.is_folder()) description_.images = description_.sections = 0;
    }

    const TiffDescription& description() const { return description_; }

    Image read(const Crop& crop, Progress& progress) {
        const std::size_t stride = description_.sections > 0 ? description_.stride : 1;
        const std::size_t images = std::max(description_.images, pages_.size());
        set_sections(description_.sections > 0 ? description_.sections : images);
        const bool is_one_block =
            images > 1 && pages_.size() == 1 && stride == 1 && file_->plain_data();
        if (is_one_block) return read_block(crop, progress);
        if ((layout_.size[2] - 1) * stride >= pages_.size()) {
            input_.fail(
                fmt::format("the description promises more than the {} pages that there are",
                            pages_.size()),
                cut_short);
        }
        ImageBuilder builder(input_, layout_, crop);
        for (std::size_t section = 0; section < layout_.size[2]; ++section) {
            progress.update(static_cast<double>(section) / static_cast<double>(layout_.size[2]));
            if (builder.wants_section(section)) read_page(section * stride, section, builder);
        }
        return builder.finish(description_.placement);
    }

private:
    void set_sections(std::size_t count) {
        layout_.size[2] = checked_size(input_, {1, 1, static_cast<double>(count)})[2];
    }

    TiffFile& open(std::size_t page) {
        const auto [file, offset] = pages_[page];
        if (!file_ || file != open_file_) file_ = std::make_unique<TiffFile>(files_[file]);
        open_file_ = file;
        file_->go_to(offset);
        return *file_;
    }

    void read_page(std::size_t page, std::size_t section, ImageBuilder& builder) {
        const VoxelLayout own = open(page).layout();
        if (own.size[0] != layout_.size[0] || own.size[1] != layout_.size[1] ||
            own.type != layout_.type) {
            files_[open_file_].fail(
                fmt::format("section {} differs from the first in its size or its kind of pixel",
                            section),
                "Save all sections alike.");
        }
        file_->read_page(section, builder);
    }

    /// Above 4 GB, ImageJ writes one page's header and then the pixels of all.
    Image read_block(const Crop& crop, Progress& progress) {
        const auto [offset, order] = *file_->plain_data();
        layout_.order = order;
        const std::string_view bytes = promised_bytes(input_, offset, layout_.bytes());
        ImageBuilder builder(input_, layout_, crop);
        builder.add_all(bytes, progress);
        return builder.finish(description_.placement);
    }

    const Input& input_;
    std::vector<Input> files_;
    std::vector<std::pair<std::size_t, std::uint64_t>> pages_;  // file and offset
    std::unique_ptr<TiffFile> file_;
    std::size_t open_file_ = 0;
    VoxelLayout layout_;
    TiffDescription description_;
};

Scene read(const Input& input, const ReadOptions& options, Progress& progress) {
    Stack stack(input);
    const TiffDescription& description = stack.description();
    std::vector<Finding> notes;
    if (description.sections > 0)
        notes.push_back({"channels_left_out", "only the first channel and time were read"});
    if (description.lacks_z_spacing) {
        notes.push_back(
            {"voxel_size_assumed",
             "the file gives no spacing in z, so that in x is used unless --voxel-size is given"});
    }
    return source_scene(
        input, {.content = stack.read(options.crop, progress), .unit = description.unit}, notes);
}

}  // namespace

Format tiff_format() {
    return {.name = "TIFF stack",
            .extensions = {".tif", ".tiff"},
            .kind = FormatKind::source,
            .recognises = is_tiff,
            .read = read,
            .reads_folders = true};
}

}  // namespace tomomesh
