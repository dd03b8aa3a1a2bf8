#include "tomomesh/io/stream/output.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "checks.hpp"

namespace {

int renames_until_signal = 0;
int signal_after_rename = 0;

}  // namespace

/// This stands in for the C library's function, so that a signal can fall between two renames.
extern "C" int rename(const char* from, const char* to) noexcept {
    const int status = renameat(AT_FDCWD, from, AT_FDCWD, to);
    const bool is_due = renames_until_signal == 1;
    if (renames_until_signal > 0) --renames_until_signal;
    if (is_due) raise(signal_after_rename);
    return status;
}

namespace tomomesh::io::test {
namespace {

std::map<fs::path, std::string> contents(const Folder& folder) {
    std::map<fs::path, std::string> files;
    for (const fs::path& file : files_in(folder.path())) files[file] = bytes_of(file);
    return files;
}

/// Runs an action in a process of its own, and returns its status.
template <class Action>
int in_child(const Action& action) {
    const pid_t child = fork();
    if (child == 0)
        _exit(input_error_of(action).find("cannot be written") != std::string::npos ? 3 : 0);
    int status = 0;
    waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

class OlderOutput : public testing::Test {
protected:
    OlderOutput() {
        for (const Format& format : mesh_formats()) write(two_cubes(), path_for(format));
        before = contents(folder);
    }

    /// The XDMF has "a.h5" for its data.
    fs::path path_for(const Format& format) const {
        return folder / ((format.extensions[0] == ".h5" ? "b" : "a") + format.extensions[0]);
    }

    const Folder folder;
    const Scene larger = cubes({4, 4, 4}, {}, [](const auto&) { return 1; });
    std::map<fs::path, std::string> before;
};

TEST_F(OlderOutput, SurvivesAFullDisk) {
    for (const Format& format : mesh_formats()) {
        const int status = in_child([&] {
            const rlimit room{5000, 5000};  // enough for the first of TetGen's files
            std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &room);
            write(larger, path_for(format));
        });
        EXPECT_EQ(status, 3) << format.name;
    }
    EXPECT_TRUE(contents(folder) == before);
}

TEST_F(OlderOutput, SurvivesAnUnwritableFolder) {
    fs::permissions(folder.path(), fs::perms{0555});
    const int status = in_child([&] {
        constexpr uid_t nobody = 65534;  // root may write anywhere
        if (getuid() != 0 || setuid(nobody) == 0) write(larger, folder / "a.xdmf");
    });
    fs::permissions(folder.path(), fs::perms::owner_all);
    EXPECT_EQ(status, 3);
    EXPECT_TRUE(contents(folder) == before);
}

TEST_F(OlderOutput, SurvivesAKill) {
    const int status = in_child([&] {
        const Progress progress;
        Output output(folder / "a.vtu", {}, progress);
        output.open().write(std::string(3 << 20, 'x'));
        raise(SIGKILL);
    });
    EXPECT_EQ(status, -SIGKILL);
    for (const auto& [path, bytes] : before) EXPECT_TRUE(bytes_of(path) == bytes) << path;
}

/// Writes the four files of TetGen's format, of which "a.node" is the one asked for.
void publish_set(const Folder& folder, const char* content) {
    const Progress progress;
    Output output(folder / "a.node", {}, progress);
    for (const char* name : {"a.node", "a.face", "a.ele", "a.ele.names.json"})
        output.open(folder / name).write(content);
    output.publish();
}

/// Replaces a set, and raises the signal after so many renames. Returns the files that are left.
std::map<fs::path, std::string> interrupted_set(const Folder& folder, int renames, int signal) {
    publish_set(folder, "older");
    const int status = in_child([&] {
        renames_until_signal = renames;
        signal_after_rename = signal;
        publish_set(folder, "newer");
    });
    EXPECT_EQ(status, -signal);
    return contents(folder);
}

TEST(OutputSet, IsReplacedWholeIfASignalFallsBetweenItsFiles) {
    const Folder folder;
    const auto files = interrupted_set(folder, 1, SIGTERM);
    EXPECT_EQ(files.size(), 4U);
    for (const auto& [path, bytes] : files) EXPECT_EQ(bytes, "newer") << path;
}

TEST(OutputSet, IsNeverMixedOrLostByAKillAndCanBeWrittenAgain) {
    for (int renames = 1; renames <= 8; ++renames) {
        SCOPED_TRACE(renames);
        const Folder folder;
        std::vector<std::string> visible;
        int older = 0;
        for (const auto& [path, bytes] : interrupted_set(folder, renames, SIGKILL)) {
            if (path.filename().native().starts_with("a.")) visible.push_back(bytes);
            if (bytes == "older") ++older;
        }
        for (const std::string& bytes : visible) EXPECT_EQ(bytes, visible.front());
        EXPECT_EQ(fs::exists(folder / "a.node"), visible.size() == 4);
        EXPECT_EQ(older, 4);
        EXPECT_NO_THROW(publish_set(folder, "newest"));
    }
}

TEST_F(OlderOutput, IsPutBackIfALaterFileCannotBeReplaced) {
    {
        const Progress progress;
        Output output(folder / "a.node", {}, progress);
        for (const char* name : {"a.node", "new.face", "blocked"})
            output.open(folder / name).write("newer");
        fs::create_directory(folder / "blocked");
        EXPECT_THROW(output.publish(), InputError);
    }
    fs::remove(folder / "blocked");
    EXPECT_TRUE(contents(folder) == before);
}

}  // namespace
}  // namespace tomomesh::io::test
