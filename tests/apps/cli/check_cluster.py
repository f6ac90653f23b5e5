"""`make test-cluster`: shards under a private one-node Slurm on loopback, and under GNU parallel."""
import getpass
import ipaddress
import json
import os
import re
import socket
import subprocess
import time

from support.installed import run
from support.models import write_cards
from support.program import ROOT, VITRINE, ProgramTest, main

FRAMES, SHARDS = 48, 4
MOVIE = ("cards.gltf", "--turntable", "--frames", FRAMES, "--size", "320x240")
CONFIGURATION = """ClusterName=vitrine
SlurmctldHost={host}({address})
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MailProg=/bin/true
NodeName={host} NodeAddr={address} CPUs=2
PartitionName=all Nodes=ALL Default=YES
"""


def wait_for(condition, what):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.02)


class Cluster(ProgramTest):
    def frames(self, folder):
        return {path.name: path.read_bytes() for path in (self.folder / folder).glob("*.png")}

    def start(self, *words):
        daemon = subprocess.Popen(words, env=self.environment, cwd=self.folder, stderr=subprocess.DEVNULL)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)
        return daemon.pid

    def slurm(self, *words):
        return run(*words, env=self.environment, cwd=self.folder).strip()

    def start_slurm(self):
        # Slurm binds to whatever the host's name resolves to.
        address = socket.gethostbyname(socket.gethostname())
        self.assertTrue(ipaddress.ip_address(address).is_loopback, "the host's name must resolve to loopback")
        with socket.create_server((address, 0)) as first, socket.create_server((address, 0)) as second:
            ports = [first.getsockname()[1], second.getsockname()[1]]
        (self.folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], address=address, ports=ports, user=getpass.getuser(),
            folder=self.folder))
        self.environment = {**os.environ, "SLURM_CONF": str(self.folder / "slurm.conf"), "VITRINE": str(VITRINE)}
        run("/usr/sbin/mungekey", "--keyfile", self.folder / "munge.key")
        # It asks that all users can reach its socket, unless forced; here only ours is to.
        self.start("/usr/sbin/munged", "--foreground", "--force", f"--key-file={self.folder}/munge.key",
                   f"--socket={self.folder}/munge.socket", f"--pid-file={self.folder}/munge.pid",
                   f"--seed-file={self.folder}/munge.seed")
        wait_for((self.folder / "munge.socket").exists, "munge")
        daemons = [self.start("/usr/sbin/slurmctld", "-D"), self.start("/usr/sbin/slurmd", "-D")]
        wait_for(lambda: self.slurm("sinfo", "--noheader", "--format=%t") == "idle", "the node")
        self.addCleanup(self.slurm, "scancel", "--name=vitrine")
        listening = [line.split()[3] for line in run("ss", "-Hltnp").splitlines()
                     if any(f"pid={daemon}," in line for daemon in daemons)]
        self.assertCountEqual(listening, [f"{address}:{port}" for port in ports])

    def submit(self):
        return self.slurm("sbatch", "--parsable", f"--array=0-{SHARDS - 1}", ROOT / "packaging/render.sbatch", *MOVIE,
                          "-o", "shards/{frame}.png", "--report", "-")

    def finish(self):
        wait_for(lambda: not self.slurm("squeue", "--noheader"), "the queue to empty")

    def test_a_job_array_with_a_task_killed_and_run_again_equals_a_single_run(self):
        write_cards(self.folder / "cards.gltf")
        self.vitrine("render", *MOVIE, "-o", "single/{frame}.png")
        self.start_slurm()
        job = self.submit()
        wait_for((self.folder / f"shards/{FRAMES // SHARDS:04}.png").exists, "task 1's first frame")
        self.slurm("scancel", "--signal=KILL", "--full", f"{job}_1")
        self.finish()
        self.assertEqual(sorted(re.findall(r"JobState=(\w+)", self.slurm("scontrol", "show", "job", job))).count(
            "COMPLETED"), SHARDS - 1)
        missing = FRAMES - len(self.frames("shards"))
        self.assertGreater(missing, 0)
        job = self.submit()
        self.finish()
        drawn = [json.loads((self.folder / f"slurm-{job}_{task}.out").read_text())["frames_drawn"]
                 for task in range(SHARDS)]
        self.assertEqual(drawn, [0, missing, 0, 0])
        self.assertEqual(len(self.frames("single")), FRAMES)
        self.assertTrue(self.frames("shards") == self.frames("single"))
        print(f"the kill left {missing} of {FRAMES} frames to the second run; all equal the single run's")

    def test_gnu_parallel(self):
        names = [write_cards(self.folder / f"model {i}.gltf", (i / 5, 0.5, 0)).name for i in range(5)]
        (self.folder / "list.txt").write_text("\n".join(names))
        self.vitrine("render", *names, "--size", "256x256", "-o", "single/{name}.png")
        recipe = re.search(r"^seq .*?[^\\]\n", (ROOT / "docs/clusters.md").read_text(), re.MULTILINE | re.DOTALL)[0]
        run("sh", "-c", recipe, cwd=self.folder, env={**os.environ, "PATH": f"{VITRINE.parent}:{os.environ['PATH']}",
                                                      "PARALLEL_HOME": str(self.folder)})
        self.assertEqual(len(self.frames("single")), 5)
        self.assertTrue(self.frames("thumbs") == self.frames("single"))


if __name__ == "__main__":
    main()
