from jinja2 import Environment

from dimtol.report import template_loader


def test_a_template_is_compiled_again_only_when_a_source_has_changed(tmp_path, monkeypatch):
    compiled = []

    class Counting(Environment):
        def compile(self, source, name, *more):
            compiled.append(name)
            return super().compile("{{ word }}", name, *more)

    monkeypatch.setattr(template_loader, "BUILT", tmp_path)
    for stamp, count in ((1, 1), (1, 1), (2, 2)):
        monkeypatch.setattr(template_loader, "_stamp", lambda stamp=stamp: stamp)
        environment = Counting(loader=template_loader.TemplateLoader("dimtol.report"))
        assert (environment.get_template("base.html").render(word="H7"), len(compiled)) == ("H7", count)
