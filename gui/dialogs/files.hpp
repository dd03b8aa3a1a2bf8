#pragma once

#include <QStringList>

#include "tomomesh/gui/document/autosave.hpp"

class QFileDialog;
class QWidget;

namespace tomomesh::gui {

/// The dialogs for opening, saving and exporting. None blocks, and none lets unsaved work go
/// without asking.
class Files {
public:
    Files(Document& document, QWidget& window);

    void open(const QStringList& paths, const io::ReadOptions& options = {});
    void open_sample(bool membranes);
    void choose_inputs(const io::ReadOptions& options = {});
    void choose_folder();
    /// Asks for a block of voxels first, for an image that does not fit in memory.
    void choose_cropped();
    void choose_tomogram();
    void choose_recipe();
    /// For the field of a form.
    void choose_attachment(operations::FileKind kind,
                           const std::function<void(const QString&)>& chosen);

    void save(const std::function<void()>& then = {});
    void save_as(const std::function<void()>& then = {});
    void save_recipe();
    void export_mesh();
    void save_picture(const QImage& picture);
    void save_table(const std::string& csv);

    /// For a dialog that names a file itself. The second calls `then` at once if there is none yet.
    void choose_output(QWidget* dialog, const QString& path,
                       const std::function<void(const QString&)>& chosen);
    void confirm_writing(const QString& path, QWidget* dialog, const std::function<void()>& then);

    /// Calls `then` at once if nothing is unsaved; otherwise once it is saved or given up.
    void confirm_discarding(const std::function<void()>& then);

    /// Asks about work that a crash left behind, if there is any.
    void offer_recovery();

    const Autosave& autosave() const { return autosave_; }

    /// The newest first.
    static QStringList recent();

private:
    using Chosen = std::function<void(const QString& path)>;

    QFileDialog* ask_for_file(const QString& title, const QStringList& filters,
                              QWidget* parent = nullptr);
    void ask_to_write(const QString& title, const QString& filter, const Chosen& chosen);
    void save_bytes(const QString& title, const QString& filter, const std::string& bytes);

    Document& document_;
    QWidget& window_;
    Autosave autosave_;
};

}  // namespace tomomesh::gui
