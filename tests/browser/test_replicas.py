import pytest
from playwright.sync_api import expect

from benchmarks.browser import answer
from core import read_table
from deploy.replicas import SUB_PATH, replicas
from deploy.servers import free_ports
from tests.browser.actions import download, share, upload

TABLE = b"plot,a,b,c\nx,1.5,3,4.5\ny,2,4,6\nz,7,14,\n"


def test_upload_download_and_a_link_through_nginx(needs_nginx, open_page, tmp_path):
    ports = free_ports(3)
    with replicas(tmp_path, ports) as processes:
        site = f"http://127.0.0.1:{ports[0]}{SUB_PATH}"
        page = open_page(f"{site}/gap_filling")
        upload(page, "plots.csv", TABLE)
        expect(answer(page)).to_contain_text("Filled 1 gap")
        filled = read_table(download(page, "Filled table"), "filled.csv", "measurements")
        assert filled.frame.loc["z", "c"] == pytest.approx(21)
        link = share(page)
        assert link.startswith(f"{site}/gap_filling?link#s=1.")

        log = (tmp_path / "chisquare-lab.access.log").read_text().splitlines()
        (used,) = {line.rpartition(":")[2] for line in log if "health" not in line}
        processes[ports.index(int(used))].kill()
        page.goto(link)
        expect(answer(page)).to_contain_text("Filled 1 gap")

    logs = "".join(path.read_text() for path in tmp_path.glob("*.log"))
    assert "/gap_filling" in logs
    assert "s=1." not in logs
