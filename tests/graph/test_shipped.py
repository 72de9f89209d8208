"""The modules that come from the cache are those of the files."""

from pyoxigraph import BlankNode, RdfFormat, parse

from oamonto.graph.shipped import modules_as_written


def numbered(triples):
    """With a number for each blank node, by its first use."""
    blanks = {}
    return [
        [blanks.setdefault(t, len(blanks)) if isinstance(t, BlankNode) else t for t in triple]
        for triple in triples
    ]


def test_each_module_has_the_triples_of_its_file():
    assert modules_as_written()
    for module in modules_as_written().values():
        about = {}
        for quad in parse(path=module.files[0], format=RdfFormat.TURTLE):
            about.setdefault(quad.subject, []).append(quad.triple)
        assert numbered(module) == numbered(each for own in about.values() for each in own)
