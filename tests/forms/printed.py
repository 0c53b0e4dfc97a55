"""Reads PDFs and spreadsheets as a person would get them: through the API, and with another program."""

import csv
import io
import subprocess

import openpyxl


def text_of(pdf, *options):
    done = subprocess.run(["pdftotext", *options, "-", "-"], input=pdf, capture_output=True, check=True)
    assert not done.stderr, done.stderr
    return " ".join(done.stdout.decode().split())


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def cells_of(content):
    return list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows())


def form_of(entry, kind=None):
    return next(form for form in entry["forms"] if kind in (None, form["type"]))


class Printed:
    def __init__(self, call, drain):
        self.call, self.drain = call, drain

    def pdf(self, url, who="DRM"):
        from register.models import Job

        Job.objects.filter(kind__startswith="forms.print").delete()  # to save time, only the one asked for is made
        status, content = self.call(who, "GET", url)
        if status == 202:
            self.drain()
            status, content = self.call(who, "GET", url)
        assert status == 200, content
        return content

    def __call__(self, entry, kind=None, who="DRM", version=None):
        """The text of an entry's form."""
        return text_of(self.pdf(form_of(entry, kind)["url"] + (f"?version={version}" if version else ""), who), "-raw")

    def about(self, entry, kind=None, who="DRM"):
        status, form = self.call(who, "GET", f"/api/v1/forms/{form_of(entry, kind)['id']}")
        assert status == 200, form
        return form

    def changes(self, entry, kind=None):
        return [version["change"] for version in self.about(entry, kind)["versions"]]

    def status(self, entry, kind=None):
        return self.about(entry, kind)["status"]

    def register(self, day, station="AAA", section="AAA-BBB", who="DRM"):
        return text_of(self.pdf(f"/api/v1/registers/{station}/{section}/{day}.pdf", who), "-raw")
