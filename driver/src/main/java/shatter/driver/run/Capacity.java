package shatter.driver.run;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkEnv;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Allocation;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.verdict.Text;
import shatter.formats.exchange.Shape;

/** Refuses a job that could only end, hours later, with full disks or a process out of memory. */
final class Capacity {
  private final Host host;
  private final String subject;
  private final Footprint footprint;
  private boolean toldOfOverhead;

  Capacity(Host host, String operation, Footprint footprint) {
    this.host = host;
    this.subject = operation + " of a " + Text.shape(footprint.largest()) + " matrix";
    this.footprint = footprint;
  }

  /** Checks the executors and the driver, for the tiling that the job will have. */
  void require(Tiling tiling) {
    requireTiles();
    requireOverhead(0);
    Shape shape = footprint.largest();
    new DriverLoad(tiling.layout(shape.rows(), shape.columns()), footprint.probeBytes())
        .require(
            subject,
            Runtime.getRuntime().maxMemory(),
            host.context().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g"));
  }

  /** Checks the memory outside the executors' heaps, with leaves of so many rows. */
  void requireOverhead(int leafSize) {
    Optional<String> shortage =
        Overhead.of(host.context().getConf())
            .flatMap(
                executor ->
                    executor.check(
                        footprint.bytes() * executor.tasks() / host.resources().cores(), leafSize));
    if (shortage.isPresent() && !toldOfOverhead) {
      toldOfOverhead = true;
      host.note(shortage.get());
    }
  }

  /**
   * Checks that the executors' memory and scratch disks together hold the footprint. Runs a small
   * job if memory alone does not. While more executors may come, their disks cannot be measured,
   * and nothing is refused.
   */
  private void requireTiles() {
    double needed = footprint.bytes();
    Resources resources = host.resources();
    if (Allocation.mayGrow(host.context())) {
      return;
    }
    double memory = Resources.CACHE_SHARE * resources.cores() * resources.taskHeapBytes();
    if (needed <= memory) {
      return;
    }
    double disk = freeDisk(host, resources.cores());
    if (needed > memory + disk) {
      throw new BadInputException(
          Text.format(
              "%s is too large for this cluster: it needs about %s of executor"
                  + " memory and scratch disk, and there are %s of memory for matrices and %s of free"
                  + " disk. Add executors or memory; 'shatter plan' suggests settings",
              subject, Text.bytes(needed), Text.bytes(memory), Text.bytes(disk)));
    }
    host.note(
        Text.format(
            "this needs up to %s and the executors cache %s, so tiles may spill to disk",
            Text.bytes(needed), Text.bytes(memory)));
  }

  /** Several tasks a core, so that every host is likely to answer. */
  private static double freeDisk(Host host, int cores) {
    host.stage("measure scratch disks");
    Map<String, Long> disks = new HashMap<>();
    host.context()
        .parallelize(Collections.nCopies(4 * cores, 0), 4 * cores)
        .map(unused -> localDisks())
        .collect()
        .forEach(disks::putAll);
    return disks.values().stream().mapToDouble(Long::doubleValue).sum();
  }

  /** Free bytes by host and device, since executors and their folders may share both. */
  private static Map<String, Long> localDisks() throws IOException {
    Map<String, Long> disks = new HashMap<>();
    String host = SparkEnv.get().blockManager().blockManagerId().host();
    for (File folder : SparkEnv.get().blockManager().diskBlockManager().localDirs()) {
      disks.put(host + ":" + Files.getFileStore(folder.toPath()).name(), folder.getUsableSpace());
    }
    return disks;
  }
}
