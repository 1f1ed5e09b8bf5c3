"""Drives `emso lsp` as an editor would. Start it with ./run."""

import asyncio
import os
from collections.abc import AsyncIterator, Sequence
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

# It has models, but none is a lasso, so the search goes on and on.
HARD = """words infinite; alphabet a;
forall x. exists y. x < y & x ~ y;
forall x. exists y. x < y & class_first(y);"""
BASE = """alphabet open, close;
# Its id is closed.
def closed(x) = exists y. x ~ y & close(y);
"""


class Document:
    """An open file, which need not be on disk."""

    def __init__(self, client: LanguageClient, path: Path | str, text: str) -> None:
        self.client, self.text, self.version = client, text, 1
        self.uri = path.as_uri() if isinstance(path, Path) else path
        self.id = lsp.TextDocumentIdentifier(self.uri)
        item = lsp.TextDocumentItem(self.uri, "emso", self.version, text)
        client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))

    def edit(self, text: str) -> None:
        self.text, self.version = text, self.version + 1
        self.client.diagnostics.pop(self.uri, None)
        identifier = lsp.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = lsp.TextDocumentContentChangeWholeDocument(text)
        self.client.text_document_did_change(lsp.DidChangeTextDocumentParams(identifier, [change]))

    def at(self, needle: str) -> lsp.Position:
        """Where the last occurrence of the needle begins."""
        lines = (self.text[: self.text.rindex(needle)] + "|").splitlines()
        return lsp.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2 - 1)

    def under(self, place: lsp.Range) -> str:
        return self.text[offset(self.text, place.start) : offset(self.text, place.end)]

    async def diagnostics(self, *codes: str) -> Sequence[lsp.Diagnostic]:
        """Waits until exactly these are published."""
        for _ in range(3000):
            found = self.client.diagnostics.get(self.uri)
            if found is not None and tuple(each.code for each in found) == codes:
                return found
            await asyncio.sleep(0.01)
        raise AssertionError(f"expected {codes}, and got {found}")

    async def hover(self, needle: str) -> str:
        found = await self.client.text_document_hover_async(lsp.HoverParams(self.id, self.at(needle)))
        assert found and isinstance(found.contents, lsp.MarkupContent)
        return found.contents.value

    async def definition(self, needle: str) -> lsp.Location:
        params = lsp.DefinitionParams(self.id, self.at(needle))
        found = await self.client.text_document_definition_async(params)
        assert isinstance(found, lsp.Location)
        return found

    async def rename(self, needle: str, name: str) -> dict[str, Sequence[lsp.TextEdit]]:
        found = await self.client.text_document_rename_async(lsp.RenameParams(self.id, self.at(needle), name))
        assert found and found.changes
        return dict(found.changes)


def offset(text: str, position: lsp.Position) -> int:
    lines = [*text.splitlines(keepends=True), ""]
    before = lines[position.line].encode("utf-16-le")[: 2 * position.character].decode("utf-16-le")
    return sum(map(len, lines[: position.line])) + len(before)


def edited(text: str, edits: Sequence[lsp.TextEdit]) -> str:
    for edit in sorted(edits, key=lambda edit: edit.range.start, reverse=True):
        text = text[: offset(text, edit.range.start)] + edit.new_text + text[offset(text, edit.range.end) :]
    return text


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    folder = tmp_path / "my spécs #1"
    folder.mkdir()
    return folder


@pytest_lsp.fixture(config=ClientServerConfig([os.environ["EMSO"], "lsp", "--timeout", "600"]))  # type: ignore[untyped-decorator]
async def client(lsp_client: LanguageClient, folder: Path) -> AsyncIterator[None]:
    @lsp_client.feature(lsp.WORKSPACE_INLAY_HINT_REFRESH)
    def refresh(_params: None) -> None:
        """The tests ask for hints when they need them."""

    params = lsp.InitializeParams(client_capabilities("visual-studio-code"), root_uri=folder.as_uri())
    await lsp_client.initialize_session(params)
    yield
    await lsp_client.shutdown_session()


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
async def test_an_error_is_in_place_and_goes_with_its_fix(
    client: LanguageClient, folder: Path, ending: str, mark: str
) -> None:
    text = f'{mark}alphabet "😀", 開く, öffnen;{ending}{ending}∃x. "😀"(x) ∨ 開く(x) ∨ öfnen(x);'
    file = Document(client, folder / "a.emso", text)
    [error] = await file.diagnostics("error")
    assert file.under(error.range) == "öfnen"
    assert "öffnen" in error.message
    assert file.under((await file.definition("開く")).range) == "開く"
    file.edit(text.replace("öfnen(x)", "öffnen(x) ∧ last(x)"))
    await file.diagnostics()


async def test_contradictory_rules_are_marked(client: LanguageClient) -> None:
    file = Document(client, "untitled:1", "expect sat; alphabet a, b;\nsome(a);\nsome(b);\nnever(b);")
    found = await file.diagnostics("core", "core", "fails")
    assert [file.under(each.range) for each in found] == ["some(b)", "never(b)", "expect sat;"]
    [related] = found[0].related_information or []
    assert related.location == lsp.Location(file.uri, found[1].range)
    client.text_document_did_close(lsp.DidCloseTextDocumentParams(file.id))
    await file.diagnostics()


async def test_questions_and_lint_are_marked(client: LanguageClient) -> None:
    text = """alphabet open, close, crash;
rule protocol: per id matches /(open close)*/;
assert closed: always (open -> own eventually close);
assert alone: always (open -> next !open);
scenario eventually close;"""
    file = Document(client, "untitled:1", text)
    holds, fails, example, lint = await file.diagnostics("holds", "fails", "holds", "lint")
    assert holds.message == "assert closed: holds, by protocol"
    assert [file.under(each.location.range)[:13] for each in holds.related_information or []] == [
        "rule protocol"
    ]
    assert file.under(fails.range).startswith("assert alone")
    assert "counterexample: open:" in fails.message and "example: open:" in example.message
    assert file.under(lint.range) == "crash"

    whole = lsp.Range(lsp.Position(0, 0), lsp.Position(5, 0))
    hints = await client.text_document_inlay_hint_async(lsp.InlayHintParams(file.id, whole))
    assert [(hint.position.line, hint.label) for hint in hints or []] == [
        (2, "✓ holds"),
        (3, "✗ fails"),
        (4, "✓ holds"),
    ]
    assert "for every id" in await file.hover("per id")
    assert "now or later" in await file.hover("eventually")
    assert edited(text, (await file.rename("open", "get"))[file.uri]) == text.replace("open", "get")

    file.edit("false; assert true;")
    await file.diagnostics("core", "vacuous")


async def test_solving_blocks_no_request_and_an_edit_cancels_it(client: LanguageClient, folder: Path) -> None:
    def processor_ticks() -> int:
        assert client._server
        fields = Path(f"/proc/{client._server.pid}/stat").read_text().split()
        return int(fields[13]) + int(fields[14])

    file = Document(client, folder / "hard.emso", f"{HARD} scenario false;")
    await file.diagnostics("fails")
    assert "same value" in await file.hover("~")
    file.edit("false;")
    await file.diagnostics("core")
    if Path("/proc").is_dir():
        await asyncio.sleep(1)
        before = processor_ticks()
        await asyncio.sleep(0.5)
        assert processor_ticks() - before <= 2


async def test_an_include_is_read_from_its_unsaved_buffer(client: LanguageClient, folder: Path) -> None:
    (folder / "base.emso").write_text(BASE)
    main = Document(client, folder / "main.emso", 'include "base.emso";\nexists x. closed(x);')
    saved = await main.definition("closed")
    assert (saved.uri, saved.range.start.line) == ((folder / "base.emso").as_uri(), 2)
    assert (await main.definition("base")).uri == saved.uri

    base = Document(client, folder / "base.emso", f"\n\n{BASE}")
    assert base.under((await main.definition("closed")).range) == "closed"
    base.edit(f"{BASE}never(close);")
    found = await main.diagnostics("core", "core")
    assert [main.under(each.range) for each in found] == ['"base.emso"', "exists x. closed(x)"]
    base.edit(f"{BASE}never(clos);")
    [error] = await main.diagnostics("error")
    assert error.message.startswith("base.emso:4: ")


async def test_an_include_may_never_have_been_saved(client: LanguageClient, folder: Path) -> None:
    main = Document(client, folder / "main.emso", 'include "parts/../new.emso"; true;')
    [error] = await main.diagnostics("error")
    assert "no such file" in error.message
    Document(client, folder / "new.emso", "false;")
    await main.diagnostics("core")


async def test_hover_completion_and_outline_work_in_a_broken_file(client: LanguageClient) -> None:
    file = Document(client, "untitled:1", f"{BASE}sets Late;\nkey(open) <-> forall event. closed(event) & cl")
    assert "def closed(x) = exists y. x ~ y & close(y);\n```\nIts id is closed." in await file.hover("closed")
    assert "No two A-positions" in await file.hover("key")
    assert "Both hold, or neither" in await file.hover("<->")

    items = await client.text_document_completion_async(lsp.CompletionParams(file.id, file.at("cl")))
    assert isinstance(items, Sequence)
    labels = {item.label for item in items}
    assert {"close", "closed", "Late", "event", "class_next", "foreign_key", "exists"} <= labels
    assert "y" not in labels

    outline = await client.text_document_document_symbol_async(lsp.DocumentSymbolParams(file.id))
    assert [symbol.name for symbol in outline or []] == ["open", "close", "closed", "Late"]


async def test_rename_reaches_samples_and_files_that_are_not_open(
    client: LanguageClient, folder: Path
) -> None:
    other = 'include "base.emso"; some("close"); accept close:close; # close'
    (folder / "other.emso").write_text(other)
    (folder / "apart.emso").write_text("alphabet close;")
    base = Document(client, folder / "base.emso", BASE)
    changes = await base.rename("close(y)", "shut down")
    assert edited(BASE, changes.pop(base.uri)) == BASE.replace("close;", '"shut down";').replace(
        "close(y)", '"shut down"(y)'
    )
    [edits] = changes.values()
    assert edited(other, edits) == 'include "base.emso"; some("shut down"); accept "shut down":close; # close'
    with pytest.raises(JsonRpcException, match="`open` already has a meaning"):
        await base.rename("close(y)", "open")


@pytest.mark.parametrize(
    "template",
    [
        "alphabet x; forall @. x(@) & (exists x. x(x)) & x(@+1);",
        "alphabet a; forall @. ∃x (a(x)) ∧ a(@);",
        "alphabet a; forall @ in a. (exists>=2 x. a(x)) & exists y > @. own next a(@);",
        "alphabet a; def f(x) = a(x); def g(@) = f(@) & exists x. f(x);",
    ],
)
async def test_rename_keeps_to_a_variable_s_scope(client: LanguageClient, template: str) -> None:
    file = Document(client, "untitled:1", template.replace("@", "x"))
    changes = await file.rename(file.text[template.index("@") :], "p")
    assert edited(file.text, changes[file.uri]) == template.replace("@", "p")


async def test_an_automaton_file_gets_its_errors(client: LanguageClient, folder: Path) -> None:
    file = Document(client, folder / "a.wda", "alphabet a; states q; initial q; accepting q;\nq -> r: a;")
    [error] = await file.diagnostics("error")
    assert file.under(error.range) == "r"
