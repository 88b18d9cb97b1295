import json
import math
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import swperc
from running import ROOT
from swperc.analysis.means import aggregate
from swperc.config.settings import load_settings
from swperc.model.limits import InputError
from swperc.model.point import Point
from swperc.storage import files
from swperc.storage.batch import Batch, write_batch
from swperc.storage.tables import read_table

STORED = Path(__file__).with_name("format-1")  # written by the workflow; never regenerate it
BATCH = Batch("thresholds", Point(model="site", k=1, phi=0.1, sites=100, seed=1), 0, 3)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_values_come_back_exactly():
    write_batch(BATCH, [0.1 + 0.2, 5e-324, math.nan])
    stored = swperc.read_batch(BATCH.path)
    assert stored["values"] == [0.1 + 0.2, 5e-324, None]
    assert Point(**stored["point"]) == BATCH.point


def copy_from(other):
    def damage(path):
        write_batch(other, [0.1, 0.2, 0.3])
        shutil.copy(other.path, path)

    return damage


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:-9]), "truncated"),
        (lambda path: path.write_bytes(b""), "truncated"),
        (lambda path: path.write_bytes(b"\x80\x04K\x01."), "not JSON"),  # a pickle
        (lambda path: path.write_text("[]"), "no format version"),
        (lambda path: path.write_text(path.read_text().replace("0.3", "0.4")), "altered"),
        (copy_from(replace(BATCH, point=replace(BATCH.point, phi=0.2))), "copied"),
        (copy_from(replace(BATCH, start=3, stop=6)), "copied"),
        (copy_from(replace(BATCH, code="0123456789ab")), "copied"),
    ],
)
def test_a_bad_batch_is_named_and_never_averaged(damage, message):
    write_batch(BATCH, [0.1, 0.2, 0.3])
    damage(Path(BATCH.path))
    with pytest.raises(InputError, match=f"(?s){message}.*Delete") as refusal:
        aggregate("thresholds", [BATCH])
    assert BATCH.path in str(refusal.value)


@pytest.mark.parametrize("kind", ["thresholds", "outbreaks", "clusters", "cluster_counts"])
def test_all_bad_batches_are_named_at_once(kind):
    batches = [replace(BATCH, kind=kind, start=start, stop=start + 3) for start in (0, 3)]
    with pytest.raises(InputError, match=r"(?s)0-2\.json.*3-5\.json"):
        aggregate(kind, batches)


def test_a_newer_format_is_refused_without_advice_to_delete_it():
    files.write_whole(BATCH.path, '{"format_version": 2}')
    with pytest.raises(InputError, match=r"format version 2.*upgrade") as refusal:
        aggregate("thresholds", [BATCH])
    assert "Delete" not in str(refusal.value)


def test_a_failed_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    files.write_whole("table.csv", "old")
    monkeypatch.setattr(files.os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        files.write_whole("table.csv", "new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"table.csv": "old"}


@pytest.mark.parametrize("kind", ["thresholds", "outbreaks"])
def test_a_run_stored_in_format_1_gives_its_tables_again(kind, monkeypatch):
    monkeypatch.chdir(STORED)
    batches = [
        Batch.from_path(str(path)) for path in sorted(Path().glob(f"results/runs/*/{kind}/*/*"))
    ]
    means, table = aggregate(kind, batches), read_table(f"results/tables/{kind}.csv")
    assert len(means) > 1
    assert means.to_dict("list") == table[means.columns].to_dict("list")


def test_a_record_stored_in_format_1_opens_and_its_config_still_loads(tmp_path):
    record = files.read_versioned(STORED / "results" / "provenance.json")
    (tmp_path / "config.json").write_text(json.dumps(record["config"]))
    settings = load_settings([ROOT / "config.yaml", tmp_path / "config.json"])
    assert settings["thresholds"] == record["config"]["thresholds"]


@pytest.mark.parametrize("name", ["provenance.json", "supplement_provenance.json"])
def test_the_published_files_are_those_that_their_record_lists(name):
    published = ROOT / "paper" / "published"
    checksums = files.read_versioned(published / name)["sha256"]
    copied = {path: digest for path, digest in checksums.items() if not path.endswith(".pdf")}
    assert copied
    assert {path: files.checksum((published / path).read_bytes()) for path in copied} == copied
