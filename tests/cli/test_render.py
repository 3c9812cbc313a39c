from PIL import Image

from tests.support.projects import GREEN, RED, Project, shades

SHADER = 'Shader "Blue" { SubShader { Pass { Color (0, 0, 1, 1) } } }'


def test_one_case_goes_to_the_png_that_is_named_and_nothing_is_judged(tmp_path):
    project = Project(tmp_path).specs(a=RED + "expect: {drawn: 1}")
    assert project.harness("render", "specs", "-o", "out/red.png").status == 0
    assert sorted(project.files(".")) == ["out/red.png", "specs/a.yaml"]
    image = Image.open(project / "out/red.png")
    assert [image.getpixel((1, 2)), image.getpixel((2, 2))] == [(0, 0, 0, 255), (255, 0, 0, 255)]


def test_many_cases_go_to_a_folder_by_id_and_a_bad_file_stops_no_other(tmp_path):
    project = Project(tmp_path).specs(bad="objects: [", deep__a=GREEN, m=shades(2))
    assert project.harness("render", "specs", "-o", "one.png").status == 2
    called = project.harness("render", "specs", "-o", "out")
    assert called.status == 2
    assert "bad.yaml:" in called.output
    assert sorted(project.files("out")) == ["deep/a.png", "m/r=0.50000.png", "m/r=1.00000.png"]


def test_shaders_are_drawn_in_a_preview_and_told_apart_if_they_share_a_name(tmp_path):
    project = Project(tmp_path)
    paths = [project.write(name, SHADER) for name in ("x/blue.shader", "y/blue.shader", "y/other.shader")]
    assert project.harness("render", *paths, "-o", "out").status == 0
    assert sorted(project.files("out")) == ["other.png", "x/blue.shader.png", "y/blue.shader.png"]
    assert (0, 0, 255, 255) in {color for _, color in Image.open(project / "out/other.png").getcolors()}
    assert project.harness("render", "y", "-o", "folder").status == 0
    assert sorted(project.files("folder")) == ["blue.png", "other.png"]


def test_a_preview_that_shows_nothing_says_so(tmp_path):
    project = Project(tmp_path)
    project.write("hidden.shader", 'Shader "A" { SubShader { Pass { Blend Zero One } } }')
    project.write("blue.shader", SHADER)
    said = project.harness("render", "hidden.shader", "blue.shader", "-o", "out").output
    assert "hidden.shader: the preview shows nothing" in said
    assert "blue.shader" not in said


def test_another_image_format_is_not_taken_for_a_folder(tmp_path):
    project = Project(tmp_path).specs(a=RED)
    called = project.harness("render", "specs", "-o", "red.jpg")
    assert called.status == 2
    assert "red.png" in called.output
    assert sorted(project.files(".")) == ["specs/a.yaml"]
