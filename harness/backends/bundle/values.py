"""State and fixed-function shading as JSON. Every key is spelt out here, so none changes by accident."""

from enum import Enum, StrEnum
from typing import TypeAlias

from harness.scene.model import Target
from harness.scene.shading import Combiner, Fog, Light, Lighting
from rasterizer.state import Blend, BlendEquation, ColorMask, Rect, RenderState, StencilFace
from rasterizer.texture import Sampler

Json: TypeAlias = dict[str, object]


def word(member: Enum | StrEnum) -> str:
    """`ONE_MINUS_SRC_ALPHA` is "one-minus-src-alpha"."""
    return member.name.lower().replace("_", "-")


def target_json(target: Target) -> Json:
    return {
        "width": target.width,
        "height": target.height,
        "clear_color": target.clear_color,
        "clear_depth": target.clear_depth,
        "clear_stencil": target.clear_stencil,
        "alpha_test": target.alpha_test,
    }


def state_json(state: RenderState) -> Json:
    test, depth, stencil = state.alpha_test, state.depth, state.stencil
    channels = (ColorMask.R, ColorMask.G, ColorMask.B, ColorMask.A)
    return {
        "cull": word(state.cull),
        "front_face": "clockwise" if state.clockwise_is_front else "counter-clockwise",
        "alpha_test": test and {"compare": word(test.compare), "reference": test.reference},
        "depth": {
            "compare": word(depth.compare),
            "write": depth.write,
            "clip": depth.clip,
            "offset_factor": depth.offset_factor,
            "offset_units": depth.offset_units,
            "range": depth.range,
        },
        "stencil": {
            "reference": stencil.reference,
            "read_mask": stencil.read_mask,
            "write_mask": stencil.write_mask,
            "front": _face(stencil.front),
            "back": _face(stencil.back),
        },
        "blend": state.blend and _blend(state.blend),
        "color_mask": [channel in state.color_mask for channel in channels],
        "viewport": state.viewport and _rect(state.viewport),
        "scissor": state.scissor and _rect(state.scissor),
    }


def _face(face: StencilFace) -> Json:
    return {
        "compare": word(face.compare),
        "pass": word(face.on_pass),
        "fail": word(face.on_fail),
        "depth_fail": word(face.on_depth_fail),
    }


def _blend(blend: Blend) -> Json:
    return {"color": _equation(blend.color), "alpha": _equation(blend.alpha), "constant": blend.constant}


def _equation(equation: BlendEquation) -> Json:
    return {
        "source": word(equation.source),
        "destination": word(equation.destination),
        "operation": word(equation.operation),
    }


def _rect(rect: Rect) -> Json:
    return {"x": rect.x, "y": rect.y, "width": rect.width, "height": rect.height}


def sampler_json(sampler: Sampler) -> Json:
    return {
        "filter": word(sampler.filter),
        "wrap_u": word(sampler.wrap_u),
        "wrap_v": word(sampler.wrap_v),
        "mipmaps": sampler.mipmaps,
    }


def lighting_json(lighting: Lighting) -> Json:
    material = lighting.material
    return {
        "material": {
            "diffuse": material.diffuse,
            "ambient": material.ambient,
            "specular": material.specular,
            "emission": material.emission,
            "shininess": material.shininess,
        },
        "color_material": word(lighting.color_material),
        "separate_specular": lighting.separate_specular,
        "ambient": lighting.ambient,
        "lights": [_light(light) for light in lighting.lights],
    }


def _light(light: Light) -> Json:
    return {
        "type": word(light.kind),
        "color": light.color,
        "direction": light.direction,
        "position": light.position,
        "range": light.range,
        "angle": light.angle,
    }


def combiner_json(combiner: Combiner) -> Json:
    arguments = [
        {"source": word(each.source), "one_minus": each.one_minus, "alpha": each.alpha}
        for each in combiner.arguments
    ]
    return {"formula": word(combiner.formula), "arguments": arguments, "scale": combiner.scale}


def fog_json(fog: Fog) -> Json:
    return {
        "mode": word(fog.mode),
        "color": fog.color,
        "density": fog.density,
        "start": fog.start,
        "end": fog.end,
    }
