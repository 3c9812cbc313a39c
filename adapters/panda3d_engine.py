"""Draws the harness's scenes with Panda3D's scene graph. It needs `panda3d` and `numpy`, and no display.

    harness conform --backend "exec:python adapters/panda3d_engine.py"

It imports nothing of the harness. docs/bundle.md has the protocol and the scenes' format.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import panda3d.core as p3d

Json = dict[str, Any]

LACKS = [
    *("program", "grab", "rendered-texture", "float-texture", "mipmaps", "combine-multiply-add"),
    *("depth-clamp", "fog", "point-light", "spot-light", "specular", "color-material"),
]

# Each list is in the order of Panda3D's enum.
COMPARES = [None, "never", "less", "equal", "lequal", "greater", "not-equal", "gequal", "always"]
STENCIL_OPS = ["keep", "zero", "replace", "incr-wrap", "decr-wrap", "invert", "incr-sat", "decr-sat"]
BLEND_OPS = [None, "add", "sub", "rev-sub", "min", "max"]
FACTORS = [
    *("zero", "one", "src-color", "one-minus-src-color", "dst-color", "one-minus-dst-color"),
    *("src-alpha", "one-minus-src-alpha", "dst-alpha", "one-minus-dst-alpha"),
    *("constant-color", "one-minus-constant-color", "constant-alpha", "one-minus-constant-alpha"),
    "src-alpha-saturate",
]
FORMULAS = [None, "replace", "multiply", "add", "add-signed", "lerp", "subtract", "dot3", "dot3-rgba"]
SOURCES = [None, "texture", "constant", "primary", "previous"]
WRAPS = ["clamp", "repeat", "mirror"]


class UnsupportedError(Exception):
    """Panda3D has no way to say this."""


def matrix(rows: list[float]) -> p3d.LMatrix4f:
    """Panda3D multiplies row vectors, so its matrices are the transposes of the bundle's."""
    return p3d.LMatrix4f(*np.reshape(rows, (4, 4)).T.flat)


def geometry(mesh: Json, folder: Path) -> p3d.GeomNode:
    data = (folder / mesh["file"]).read_bytes()
    layout = p3d.GeomVertexFormat()
    columns = [
        ("positions", "vertex", 3, p3d.Geom.C_point),
        ("normals", "normal", 3, p3d.Geom.C_normal),
        ("colors", "color", 4, p3d.Geom.C_color),
        ("uvs", "texcoord.0", 2, p3d.Geom.C_texcoord),
        ("uvs2", "texcoord.1", 2, p3d.Geom.C_texcoord),
    ]
    for _, name, size, contents in columns:
        layout.add_array(p3d.GeomVertexArrayFormat(name, size, p3d.Geom.NT_float32, contents))
    vertices = p3d.GeomVertexData("mesh", p3d.GeomVertexFormat.register_format(layout), p3d.Geom.UH_static)
    for index, (key, _, size, _) in enumerate(columns):
        start = mesh["offsets"][key]
        vertices.modify_array_handle(index).set_data(data[start : start + 4 * size * mesh["vertex_count"]])
    triangles = p3d.GeomTriangles(p3d.Geom.UH_static)
    triangles.set_index_type(p3d.Geom.NT_uint32)
    triangles.modify_vertices().modify_handle().set_data(data[mesh["offsets"]["triangles"] :])
    geom = p3d.Geom(vertices)
    geom.add_primitive(triangles)
    node = p3d.GeomNode("mesh")
    node.add_geom(geom)
    return node


def render_attribs(state: Json, target: Json) -> list[p3d.RenderAttrib]:
    depth, stencil, blend = state["depth"], state["stencil"], state["blend"]
    culls_clockwise = (state["cull"] == "front") == (state["front_face"] == "clockwise")
    cull = (
        p3d.CullFaceAttrib.M_cull_clockwise
        if culls_clockwise
        else p3d.CullFaceAttrib.M_cull_counter_clockwise
    )
    if depth["offset_factor"] != depth["offset_units"] or depth["offset_units"] % 1:
        raise UnsupportedError("DepthOffsetAttrib has one whole number for both terms of Offset")
    # Panda3D's front is counter-clockwise.
    faces = ("back", "front") if state["front_face"] == "clockwise" else ("front", "back")
    front, back = (stencil_face(stencil[face]) for face in faces)
    masks = (stencil["reference"], stencil["read_mask"], stencil["write_mask"])
    attribs = [
        p3d.CullFaceAttrib.make(p3d.CullFaceAttrib.M_cull_none if state["cull"] == "off" else cull),
        p3d.DepthTestAttrib.make(COMPARES.index(depth["compare"])),
        p3d.DepthWriteAttrib.make(int(depth["write"])),
        p3d.DepthOffsetAttrib.make(-int(depth["offset_units"]), *depth["range"]),
        p3d.StencilAttrib.make_2_sided(True, True, *front, *masks, *back),
        p3d.ColorWriteAttrib.make(sum(on << bit for bit, on in enumerate(state["color_mask"]))),
    ]
    if test := state["alpha_test"]:
        if not 0 <= test["reference"] <= 1:
            raise UnsupportedError("AlphaTestAttrib takes a reference from 0 to 1")
        attribs.append(p3d.AlphaTestAttrib.make(COMPARES.index(test["compare"]), test["reference"]))
    if blend:
        equations = (*blend_equation(blend["color"]), *blend_equation(blend["alpha"]))
        attribs.append(p3d.ColorBlendAttrib.make(*equations, tuple(blend["constant"])))
    if state["scissor"]:
        if state["viewport"]:
            raise UnsupportedError("ScissorAttrib is relative to the display region")
        attribs.append(p3d.ScissorAttrib.make(*fractions(state["scissor"], target)))
    return attribs


def stencil_face(face: Json) -> list[int]:
    operations = [STENCIL_OPS.index(face[event]) for event in ("fail", "depth_fail", "pass")]
    return [COMPARES.index(face["compare"]), *operations]


def blend_equation(equation: Json) -> list[int]:
    factors = [FACTORS.index(equation[side]) for side in ("source", "destination")]
    return [BLEND_OPS.index(equation["operation"]), *factors]


def fractions(rect: Json, target: Json) -> tuple[float, float, float, float]:
    """Left, right, bottom and top, from 0 to 1."""
    left, right = (x / target["width"] for x in (rect["x"], rect["x"] + rect["width"]))
    top, bottom = (1 - y / target["height"] for y in (rect["y"], rect["y"] + rect["height"]))
    if min(left, bottom) < 0 or max(right, top) > 1:
        raise UnsupportedError("a rectangle must lie inside the target")
    return left, right, bottom, top


def add_lighting(model: p3d.NodePath, lighting: Json, view: p3d.LMatrix4f) -> None:
    """The model's parent is view space. Lights and ambient count half."""
    material = p3d.Material()
    for term in ("diffuse", "ambient", "emission"):
        setattr(material, term, tuple(lighting["material"][term]))
    model.set_material(material)
    model.set_attrib(p3d.RescaleNormalAttrib.make(p3d.RescaleNormalAttrib.M_normalize))
    sources = [(p3d.AmbientLight("ambient"), lighting["ambient"])]
    for each in lighting["lights"]:
        light = p3d.DirectionalLight("light")
        light.direction = view.xform_vec(tuple(each["direction"]))
        sources.append((light, each["color"]))
    for light, color in sources:
        light.color = (*(channel / 2 for channel in color), 1)
        model.set_light(model.parent.attach_new_node(light))


def add_stage(model: p3d.NodePath, order: int, stage: Json, folder: Path) -> None:
    sampler = stage["texture"]["sampler"]
    texture = p3d.Texture()
    texture.read(p3d.Filename.from_os_specific(str(folder / stage["texture"]["source"]["levels"][0][0])))
    smooth = sampler["filter"] != "point"
    texture.minfilter = texture.magfilter = (
        p3d.SamplerState.FT_linear if smooth else p3d.SamplerState.FT_nearest
    )
    texture.wrap_u, texture.wrap_v = WRAPS.index(sampler["wrap_u"]), WRAPS.index(sampler["wrap_v"])
    unit = p3d.TextureStage(str(order))
    unit.sort, unit.color = order, tuple(stage["constant"])
    unit.set_texcoord_name(str(stage["uv_set"]))
    unit.set_combine_rgb(*combiner(stage["color"], for_alpha=False))
    unit.rgb_scale = unit.alpha_scale = stage["color"]["scale"]
    if stage["color"]["formula"] != "dot3-rgba":
        unit.set_combine_alpha(*combiner(stage["alpha"], for_alpha=True))
        unit.alpha_scale = stage["alpha"]["scale"]
    model.set_texture(unit, texture)
    model.set_tex_scale(unit, *stage["scale_offset"][:2])
    model.set_tex_offset(unit, *stage["scale_offset"][2:])


def combiner(written: Json, for_alpha: bool) -> list[int]:
    if for_alpha and written["formula"].startswith("dot3"):
        raise UnsupportedError("a TextureStage has no dot3 for alpha alone")
    arguments = written["arguments"]
    if written["formula"] == "lerp":
        arguments = [arguments[0], arguments[2], arguments[1] | {"alpha": True}]
    codes = [FORMULAS.index(written["formula"])]
    for each in arguments:
        operand = (
            p3d.TextureStage.CO_src_alpha if for_alpha or each["alpha"] else p3d.TextureStage.CO_src_color
        )
        codes += [SOURCES.index(each["source"]), operand + each["one_minus"]]
    return codes


def camera_for(draw: Json, target: Json, folder: Path) -> p3d.NodePath:
    """A scene graph of one model, under a root that is view space."""
    transform, shading = draw["transform"], draw["shading"]
    lens = p3d.MatrixLens()
    lens.user_mat = matrix(transform["projection"])
    root = p3d.NodePath("view")
    camera = root.attach_new_node(p3d.Camera("camera", lens))
    camera.node().cull_bounds = p3d.OmniBoundingVolume()
    model = root.attach_new_node(geometry(draw["mesh"], folder))
    model.set_mat(matrix(transform["model_view"]))
    if model.get_transform().is_singular():
        raise UnsupportedError("a node's transform must have an inverse")
    for attrib in render_attribs(draw["state"], target):
        model.set_attrib(attrib)
    flat = shading["color"]
    model.set_attrib(p3d.ColorAttrib.make_flat(tuple(flat)) if flat else p3d.ColorAttrib.make_vertex())
    if shading["lighting"]:
        add_lighting(model, shading["lighting"], matrix(transform["view"]))
    for order, stage in enumerate(shading["stages"]):
        add_stage(model, order, stage, folder)
    return camera


def forget_states() -> None:
    """Panda3D shares attributes that it takes for equal, so one scene's could reach the next."""
    p3d.RenderState.clear_cache()
    while p3d.RenderState.garbage_collect() + p3d.RenderAttrib.garbage_collect():
        pass


class Engine:
    def __init__(self) -> None:
        p3d.load_prc_file_data("", "coordinate-system y-up-right\ntextures-power-2 none\nnotify-level error")
        pipes = p3d.GraphicsPipeSelection.get_global_ptr()
        self.pipe = pipes.make_module_pipe("p3headlessgl" if sys.platform == "linux" else "pandagl")
        self.engine = p3d.GraphicsEngine()
        self.host = None
        self.host = self.open_buffer(1, 1)

    def open_buffer(self, width: int, height: int) -> p3d.GraphicsOutput:
        wanted = p3d.FrameBufferProperties()
        wanted.set_rgba_bits(8, 8, 8, 8)
        wanted.depth_bits, wanted.stencil_bits = 24, 8
        size, flags = p3d.WindowProperties(size=(width, height)), p3d.GraphicsPipe.BF_refuse_window
        shared = (self.host.gsg, self.host) if self.host else ()
        buffer = self.engine.make_output(self.pipe, "target", 0, wanted, size, flags, *shared)
        self.engine.open_windows()
        return buffer

    def capabilities(self) -> Json:
        renderer = self.host.gsg.driver_renderer
        return {
            "protocol": 1,
            "name": "panda3d",
            "driver": f"Panda3D {p3d.PandaSystem.get_version_string()} on {renderer}",
            "buffers": ["color", "depth", "stencil"],
            "lacks": LACKS,
            # Panda3D leaves the alpha test to the driver.
            "conventions": {"alpha_test": "unorm8" if "llvmpipe" in renderer else "float"},
        }

    def draw(self, path: Path, output: str) -> None:
        scene = json.loads(path.read_bytes())
        target = scene["target"]
        buffer = self.open_buffer(target["width"], target["height"])
        try:
            buffer.set_clear_color_active(True)
            buffer.set_clear_depth_active(True)
            buffer.set_clear_stencil_active(True)
            buffer.clear_color = tuple(target["clear_color"])
            buffer.clear_depth, buffer.clear_stencil = target["clear_depth"], target["clear_stencil"]
            # A display region for each draw keeps them in order.
            for order, draw in enumerate(scene["steps"]):
                viewport = draw["state"]["viewport"]
                region = buffer.make_display_region(*(fractions(viewport, target) if viewport else ()))
                region.sort, region.camera = order, camera_for(draw, target, path.parent)
            self.read_back(buffer, output)
        finally:
            for region in buffer.display_regions:
                if not region.camera.is_empty():  # A light's path and its model keep each other alive.
                    region.camera.parent.children.detach()
            buffer.remove_all_display_regions()
            self.engine.remove_window(buffer)
            forget_states()

    def read_back(self, buffer: p3d.GraphicsOutput, output: str) -> None:
        color, depth = p3d.Texture(), p3d.Texture()
        buffer.add_render_texture(color, buffer.RTM_copy_ram, buffer.RTP_color)
        depth.format = p3d.Texture.F_depth_stencil
        buffer.add_render_texture(depth, buffer.RTM_copy_ram, buffer.RTP_depth_stencil)
        self.engine.render_frame()
        # Panda3D's images have the bottom row first.
        rows = np.frombuffer(color.get_ram_image_as("RGBA"), np.uint8).reshape(color.y_size, -1)
        rows[::-1].tofile(f"{output}.rgba")
        packed = np.frombuffer(depth.get_ram_image(), np.uint32).reshape(depth.y_size, -1)[::-1]
        ((packed >> 8) / 0xFFFFFF).astype("<f4").tofile(f"{output}.depth")
        packed.astype(np.uint8).tofile(f"{output}.stencil")


def main() -> None:
    engine = Engine()
    print(json.dumps(engine.capabilities()), flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        try:
            engine.draw(Path(request["scene"]), request["output"])
            reply = {"status": "ok"}
        except UnsupportedError as reason:
            reply = {"status": "unsupported", "message": str(reason)}
        print(json.dumps({"request": request["request"], **reply}), flush=True)


if __name__ == "__main__":
    main()
