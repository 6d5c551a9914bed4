import io

import numpy as np
import openpyxl
import pytest

from combrpca.files.options import ReadOptions


class Files:
    """Saves content under a name, reads it, and keeps the reader's notes."""

    def __init__(self, folder):
        self.folder = folder
        self.notes = []

    def save(self, content, name="input.csv"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, reader, content, name="input.csv", **options):
        self.notes.clear()
        return reader(
            self.save(content, name), ReadOptions(note=self.notes.append, prefix="--", **options)
        )

    @staticmethod
    def npy(array):
        stream = io.BytesIO()
        np.save(stream, array)
        return stream.getvalue()

    @staticmethod
    def workbook(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        stream = io.BytesIO()
        book.save(stream)
        return stream.getvalue()


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
