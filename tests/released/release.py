"""Reads the records of the release."""

from pathlib import Path

HERE = Path(__file__).resolve().parent


def listed(name: str) -> list[str]:
    lines = (HERE / f"{name}.txt").read_text().splitlines()
    return [line for line in lines if not line.startswith("#")]


def printed(name: str) -> str:
    text = (HERE / "printed" / f"{name}.txt").read_text()
    for record, wrong, right, _reason in (line.split(" | ") for line in listed("corrected")):
        if record == name:
            assert text.count(wrong) == 1
            text = text.replace(wrong, right)
    return text
