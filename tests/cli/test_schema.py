import json

import jsonschema
import pytest
import yaml

from harness.cases import documents, expectations, objects, properties, setting
from tests.support.projects import harness
from tests.support.suite import SPECS


@pytest.fixture(scope="module")
def schema():
    printed = json.loads(harness(SPECS, "schema").stdout)
    jsonschema.Draft7Validator.check_schema(printed)
    return printed


def key_sets(node):
    if isinstance(node, dict):
        if node.get("additionalProperties") is False:
            yield frozenset(node["properties"])
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        yield from key_sets(child)


def test_it_knows_exactly_the_keys_that_the_reader_does(schema):
    read = [
        *(documents.FILE_KEYS, documents.VARIANT_KEYS, objects.OBJECT_KEYS, objects.MESH_KEYS),
        *(setting.TARGET_KEYS, setting.BUFFERS, setting.CAMERA_KEYS, setting.LIGHT_KEYS, setting.FOG_KEYS),
        *(expectations.EXPECT_KEYS, expectations.PIXEL_KEYS, expectations.DRAWN_KEYS),
        *(expectations.TOLERANCE_KEYS, properties.TEXTURE_KEYS),
    ]
    assert set(map(frozenset, read)) <= set(key_sets(schema))


def test_every_file_of_the_suite_fits_it(schema):
    validator = jsonschema.Draft7Validator(schema)
    paths = sorted(SPECS.rglob("*.yaml"))
    assert paths
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    assert [path.name for path in paths if not validator.is_valid(yaml.load(path.read_bytes(), loader))] == []


@pytest.mark.parametrize(
    "text",
    [
        "objetcs: []",
        "version: 2",
        "objects: [{mesh: cueb}]",
        "objects: [{state: {ZWrit: Off}}]",
        "objects: [{state: {Stencil: {Reff: 1}}}]",
        "ambient: [255, 0, 0]",
        "target: {size: [4, 9000]}",
        "cases: {a: {expect: {drawn: many}}}",
    ],
)
def test_a_mistake_does_not_fit_it(schema, text):
    assert not jsonschema.Draft7Validator(schema).is_valid(yaml.safe_load(text))
