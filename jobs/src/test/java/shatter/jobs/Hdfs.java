package shatter.jobs;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A real HDFS on loopback. */
public final class Hdfs {
  private Hdfs() {}

  public static MiniDFSCluster start(Path folder) throws IOException {
    Configuration settings = new Configuration();
    settings.setInt("dfs.replication", 1);
    return new MiniDFSCluster.Builder(settings, folder.toFile()).build();
  }
}
