#include "tomomesh/gui/view/canvas.hpp"

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkImageData.h>
#include <vtkLight.h>
#include <vtkOpenGLState.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkShaderProperty.h>
#include <vtkTexture.h>
#include <vtkTypeInt32Array.h>

#include <QOpenGLFramebufferObject>
#include <cstring>

#include "tomomesh/base/errors.hpp"

namespace tomomesh::gui {
namespace {

constexpr double shortest_drawn_edge = 5;  // pixels; shorter ones would only darken the surface

constexpr double see_through_edge_factor = 3;  // on that length, since those behind show too
constexpr double full_mark_edge = 28;  // pixels of mean edge below which marks shrink, to half

constexpr int most_antialiased_points = 200'000;  // a larger mesh is slow enough to draw without

/// Shares of the way to the eye: for each step of a layer's depth bias, and for each dimension
/// that lines and points lack, so that they are drawn over their triangles.
constexpr double layer_bias_step = 0.0002;
constexpr double dimension_bias_step = 0.002;

/// In radii of the scene: the ball round its centre that the clipping planes enclose.
constexpr double clipping_reach = 4;
/// Of the distance to the focus. A nearer plane would cost the depth buffer its precision.
constexpr double nearest_clipping = 0.02;
constexpr double clipping_slack = 0.9;  // on the eye's distance; room in front of that ball

constexpr Vec3 dark_background{0.086, 0.098, 0.122};
constexpr Vec3 white_background{1, 1, 1};

QSize picture_size_of(const Camera& camera, double scale) {
    return (QSizeF(camera.width, camera.height) * scale).toSize();
}

/// A pixel is as clear as it differs between the two, which also holds for see-through walls.
QImage without_background(const QImage& on_black, const QImage& on_white) {
    QImage result(on_black.size(), QImage::Format_ARGB32_Premultiplied);
    for (int y = 0; y < result.height(); ++y) {
        for (int x = 0; x < result.width(); ++x) {
            const QRgb own = on_black.pixel(x, y);
            const int alpha = std::clamp(255 - qGreen(on_white.pixel(x, y)) + qGreen(own),
                                         std::max({qRed(own), qGreen(own), qBlue(own)}), 255);
            result.setPixel(x, y, qRgba(qRed(own), qGreen(own), qBlue(own), alpha));
        }
    }
    return result;
}

/// VTK reads the values in place, and never writes them.
template <class Array, class T>
vtkSmartPointer<Array> vtk_view_of(const std::vector<T>& values, int components) {
    auto array = vtkSmartPointer<Array>::New();
    array->SetNumberOfComponents(components);
    array->SetArray(const_cast<T*>(values.data()), static_cast<vtkIdType>(values.size()), 1);
    return array;
}

void add_picture(const Layer& layer, vtkPolyData* data, vtkActor* actor) {
    static const std::vector<float> corners{0, 0, 1, 0, 1, 1, 0, 1};
    data->GetPointData()->SetTCoords(vtk_view_of<vtkFloatArray>(corners, 2));
    vtkNew<vtkImageData> image;
    image->SetDimensions(layer.picture_size[0], layer.picture_size[1], 1);
    image->AllocateScalars(VTK_UNSIGNED_CHAR, 3);
    std::memcpy(image->GetScalarPointer(), layer.picture.data(), layer.picture.size());
    vtkNew<vtkTexture> texture;
    texture->SetInputData(image);
    texture->SetWrap(vtkTexture::ClampToEdge);
    actor->SetTexture(texture);
    actor->GetProperty()->LightingOff();
    actor->GetProperty()->SetAmbient(0);
    actor->GetProperty()->SetDiffuse(1);
}

void set_material(const Layer& layer, const Batch& batch, vtkProperty* material) {
    const Rgb& c = batch.colour;
    const double edge_shade = batch.opacity < 1 ? 0.9 : 0.5;
    const bool is_shaded = batch.arity >= 3 && !layer.wireframe;
    const double ambient = !is_shaded ? 1 : layer.depth_bias > 0 ? 0.5 : 0.32;
    material->SetColor(c[0], c[1], c[2]);
    material->SetEdgeColor(edge_shade * c[0], edge_shade * c[1], edge_shade * c[2]);
    material->SetOpacity(batch.opacity);
    material->SetAmbient(ambient);
    material->SetDiffuse(1 - ambient);
    material->SetLighting(is_shaded);
    if (layer.wireframe) material->SetRepresentationToWireframe();
    material->SetRenderPointsAsSpheres(batch.arity == 1);
}

/// Seen at a grazing angle, the depth of a triangle changes so fast from pixel to pixel that no
/// fixed bias keeps it over its twin. So each layer also comes nearer by a part of that change.
void offset_by_slope(vtkActor* actor, int steps) {
    constexpr double pixels_per_step = 0.25;
    constexpr int most_steps = 4;  // the selection, over its star, closure and link
    const QString code = QString("gl_FragDepth = gl_FragCoord.z - %1 * fwidth(gl_FragCoord.z);")
                             .arg(pixels_per_step * std::min(steps, most_steps), 0, 'f');
    actor->GetShaderProperty()->AddFragmentShaderReplacement("//VTK::Depth::Impl", true,
                                                             code.toStdString(), false);
}

vtkSmartPointer<vtkActor> make_actor(const Layer& layer, const Batch& batch, vtkPoints* points) {
    vtkNew<vtkCellArray> cells;
    cells->SetData(static_cast<vtkIdType>(batch.arity),
                   vtk_view_of<vtkTypeInt32Array>(batch.corners, 1));
    vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    if (batch.arity == 1) data->SetVerts(cells);
    if (batch.arity == 2) data->SetLines(cells);
    if (batch.arity >= 3) data->SetPolys(cells);
    vtkNew<vtkPolyDataMapper> mapper;
    mapper->SetInputData(data);
    mapper->ScalarVisibilityOff();
    auto actor = vtkSmartPointer<vtkActor>::New();
    actor->SetMapper(mapper);
    set_material(layer, batch, actor->GetProperty());
    if (layer.depth_bias > 0 && batch.arity >= 3 && batch.opacity == 1)
        offset_by_slope(actor, layer.depth_bias);
    if (!layer.picture.empty()) add_picture(layer, data, actor);
    return actor;
}

void add_light(vtkRenderer* renderer, const Vec3& from, double intensity) {
    vtkNew<vtkLight> light;
    light->SetLightTypeToCameraLight();
    light->SetPosition(from.x, from.y, from.z);
    light->SetIntensity(intensity);
    renderer->AddLight(light);
}

/// Moves an actor along the lines of sight, so that it wins the depth test but looks the same.
void move_towards_eye(vtkActor* actor, const Camera& local, double share) {
    const Vec3 shift = share * (local.parallel ? -local.distance * local.forward : local.eye());
    actor->SetScale(local.parallel ? 1 : 1 - share);
    actor->SetPosition(shift.x, shift.y, shift.z);
}

}  // namespace

struct Canvas::Pipeline {
    struct Shown {
        std::shared_ptr<const Layer> layer;
        std::vector<std::pair<const Batch*, vtkSmartPointer<vtkActor>>> actors;
    };

    std::vector<Shown> shown;  // outlives the window, whose actors borrow from it
    vtkNew<vtkGenericOpenGLRenderWindow> window;
    vtkNew<vtkRenderer> scene;
    vtkNew<vtkRenderer> on_top;

    vtkRenderer* renderer_of(const Layer& layer) {
        return layer.on_top ? on_top.Get() : scene.Get();
    }

    void add(const std::shared_ptr<const Layer>& layer) {
        Shown& entry = shown.emplace_back(Shown{layer, {}});
        vtkNew<vtkPoints> points;
        points->SetData(vtk_view_of<vtkFloatArray>(layer->points, 3));
        for (const Batch& batch : layer->batches) {
            if (batch.corners.empty() || batch.opacity <= 0) continue;
            entry.actors.emplace_back(&batch, make_actor(*layer, batch, points));
            renderer_of(*layer)->AddActor(entry.actors.back().second);
        }
    }

    void set_view(const Camera& camera, float pixel_ratio) {
        const Frame frame = shown.empty() ? Frame() : shown.front().layer->frame;
        Camera local = camera;
        local.focus = frame.local(camera.focus);
        local.distance /= frame.radius;
        // Parallel rays start behind everything, so that zooming in never cuts the mesh.
        const double reach = norm(local.focus) + clipping_reach;
        const double back = local.parallel ? reach + local.distance : local.distance;
        const Vec3 eye = local.focus - back * local.forward;
        vtkCamera* vtk_camera = scene->GetActiveCamera();
        vtk_camera->SetPosition(eye.x, eye.y, eye.z);
        vtk_camera->SetFocalPoint(local.focus.x, local.focus.y, local.focus.z);
        vtk_camera->SetViewUp(local.up.x, local.up.y, local.up.z);
        vtk_camera->SetViewAngle(Camera::view_angle);
        vtk_camera->SetParallelProjection(local.parallel ? 1 : 0);
        vtk_camera->SetParallelScale(local.pixel_size(local.distance) * local.height / 2);
        vtk_camera->SetClippingRange(
            std::max(nearest_clipping * local.distance, clipping_slack * back - reach),
            back + reach);

        const double edge_pixels =
            shown.empty() ? 0 : shown.front().layer->mean_edge / camera.pixel_size(camera.distance);
        // Marks shrink with the triangles, so that they do not hide them.
        const float mark_scale =
            pixel_ratio * static_cast<float>(std::clamp(edge_pixels / full_mark_edge, 0.5, 1.0));
        bool any_on_top = false;
        for (const Shown& entry : shown) {
            const Layer& layer = *entry.layer;
            any_on_top = any_on_top || (layer.on_top && !entry.actors.empty());

            for (const auto& [batch, actor] : entry.actors) {
                const double shortest =
                    shortest_drawn_edge * (batch->opacity < 1 ? see_through_edge_factor : 1);
                actor->GetProperty()->SetEdgeVisibility(layer.edges && edge_pixels > shortest ? 1
                                                                                              : 0);
                actor->GetProperty()->SetPointSize(std::max(3.0F, batch->width * mark_scale));
                actor->GetProperty()->SetLineWidth(std::max(1.0F, batch->width * mark_scale));
                if (layer.depth_bias == 0 && batch->arity >= 3) continue;
                move_towards_eye(actor, local,
                                 layer_bias_step * layer.depth_bias +
                                     dimension_bias_step * (3 - static_cast<double>(batch->arity)));
            }
        }
        on_top->SetDraw(any_on_top ? 1 : 0);
        scene->SetUseFXAA(!shown.empty() &&
                          shown.front().layer->point_count() < most_antialiased_points);
    }
};

Canvas::Canvas(QWidget* parent) : QOpenGLWidget(parent), pipeline_(std::make_unique<Pipeline>()) {
    vtkGenericOpenGLRenderWindow* window = pipeline_->window;
    window->SetFrameBlitModeToNoBlit();
    window->SetMultiSamples(0);
    window->SetReadyForRendering(false);
    window->SetNumberOfLayers(2);
    pipeline_->on_top->SetLayer(1);
    pipeline_->on_top->SetActiveCamera(pipeline_->scene->GetActiveCamera());
    for (vtkRenderer* renderer : {pipeline_->scene.Get(), pipeline_->on_top.Get()}) {
        add_light(renderer, {-0.15, 0.45, 1}, 1.05);
        window->AddRenderer(renderer);
    }
}

Canvas::~Canvas() {
    makeCurrent();
    if (isValid()) pipeline_->window->Finalize();
    pipeline_->window->SetReadyForRendering(false);
    pipeline_.reset();
    doneCurrent();
}

void Canvas::set_layers(const Layers& layers) {
    makeCurrent();  // removing an actor frees its buffers
    std::vector<Pipeline::Shown> before = std::exchange(pipeline_->shown, {});
    for (const auto& layer : layers) {
        const auto known = std::ranges::find(before, layer, &Pipeline::Shown::layer);
        if (known == before.end()) {
            pipeline_->add(layer);
        } else {
            pipeline_->shown.push_back(std::exchange(*known, {}));
        }
    }
    for (const Pipeline::Shown& gone : before) {
        for (const auto& row : gone.actors)
            pipeline_->renderer_of(*gone.layer)->RemoveActor(row.second);
    }
    before.clear();
    doneCurrent();
    update();
}

void Canvas::set_camera(const Camera& camera) {
    camera_ = camera;
    update();
}

void Canvas::set_light(bool light) {
    if (light != std::exchange(light_, light)) update();
}

QImage Canvas::picture(const Camera& camera, double scale, bool clear_background) {
    makeCurrent();
    QOpenGLFramebufferObject target(picture_size_of(camera, scale));
    if (!target.isValid())
        throw InputError("this display cannot draw so large a picture. Ask for fewer pixels.");
    const auto take = [&](const Vec3& background) {
        draw(camera, scale, background, target.handle());
        QImage image = target.toImage();
        image.reinterpretAsFormat(QImage::Format_RGB32);
        return image.convertToFormat(QImage::Format_RGB888);
    };
    update();
    if (clear_background) return without_background(take({}), take(white_background));
    return take(light_ ? white_background : dark_background).convertToFormat(QImage::Format_RGB32);
}

void Canvas::initializeGL() {
    vtkGenericOpenGLRenderWindow* window = pipeline_->window;
    window->SetReadyForRendering(true);
    window->SetIsCurrent(true);
    window->SetOwnContext(0);
    window->OpenGLInitContext();
    window->OpenGLInitState();
}

void Canvas::paintGL() {
    draw(camera_, devicePixelRatioF(), light_ ? white_background : dark_background,
         defaultFramebufferObject());
}

void Canvas::draw(const Camera& camera, double scale, const Vec3& background, GLuint target) {
    vtkGenericOpenGLRenderWindow* window = pipeline_->window;
    const QSize pixels = picture_size_of(camera, scale);
    window->SetSize(pixels.width(), pixels.height());
    pipeline_->set_view(camera, static_cast<float>(scale));
    pipeline_->scene->SetBackground(background.x, background.y, background.z);

    vtkOpenGLState* state = window->GetState();
    state->Reset();
    state->Push();
    state->vtkglDepthFunc(GL_LEQUAL);
    window->Render();
    state->vtkglBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
    state->ResetFramebufferBindings();
    window->BlitDisplayFramebuffer();
    state->Pop();
}

}  // namespace tomomesh::gui
