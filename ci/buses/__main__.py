from . import ROOT, stale_files

for path, text in stale_files().items():
    path.write_text(text, encoding="utf-8")
    print(f"wrote {path.relative_to(ROOT)}")
