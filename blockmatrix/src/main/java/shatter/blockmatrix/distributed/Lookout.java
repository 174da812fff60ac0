package shatter.blockmatrix.distributed;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.rpc.RpcEndpointNotFoundException;
import org.apache.spark.storage.BlockManagerId;
import org.apache.spark.util.RpcUtils;

/**
 * A thread in an executor that tells the driver which other executors it cannot connect to. Tasks
 * could not find that out: when a link is cut, every core is soon waiting for it. The thread ends
 * with the driver's {@link LookoutEndpoint}.
 */
public final class Lookout {
  /** The local property that names the endpoint. A job without it starts no lookout. */
  public static final String ENDPOINT = "shatter.lookout";

  /** The time from one report to the next, which is also what a connection may take. */
  public static final Duration ROUND = Duration.ofSeconds(3);

  /** The executor's id, and the ids of those that it could not reach. */
  record Report(String executor, List<String> unreached) {
    /** Spark's network threads cannot load this jar's classes. */
    String[] encode() {
      List<String> ids = new ArrayList<>(unreached);
      ids.add(0, executor);
      return ids.toArray(String[]::new);
    }

    static Report decode(String[] ids) {
      return new Report(ids[0], List.of(ids).subList(1, ids.length));
    }
  }

  private static final Set<String> RUNNING = ConcurrentHashMap.newKeySet();

  private final SparkEnv env = SparkEnv.get();
  private final String endpoint;

  private Lookout(String endpoint) {
    this.endpoint = endpoint;
  }

  /** Starts the one that a task's job asks for, unless it is running. */
  static void start(TaskContext task) {
    String endpoint = task.getLocalProperty(ENDPOINT);
    if (endpoint != null && RUNNING.add(endpoint)) {
      Thread thread = new Thread(null, new Lookout(endpoint)::run, "shatter-lookout", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void run() {
    try {
      List<String> unreached = List.of();
      while (!env.isStopped()) {
        List<BlockManagerId> peers = List.of();
        try {
          peers = ask(new Report(env.executorId(), unreached));
        } catch (Exception e) { // Spark throws checked exceptions that it does not declare.
          if (e.getCause() instanceof RpcEndpointNotFoundException) {
            return;
          }
        }
        unreached = tryAll(peers);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      RUNNING.remove(endpoint);
    }
  }

  private List<BlockManagerId> ask(Report report) {
    Object peers =
        RpcUtils.makeDriverRef(endpoint, env.conf(), env.rpcEnv())
            .askSync(report.encode(), Rdds.tag());
    return List.of((BlockManagerId[]) peers);
  }

  /** Takes one round, and returns the ids of those whose block manager took no connection. */
  static List<String> tryAll(List<BlockManagerId> peers) throws InterruptedException {
    List<String> unreached = new ArrayList<>();
    Map<String, SocketChannel> channels = new HashMap<>();
    for (BlockManagerId peer : peers) {
      try {
        SocketChannel channel = SocketChannel.open();
        channels.put(peer.executorId(), channel);
        channel.configureBlocking(false);
        channel.connect(new InetSocketAddress(peer.host(), peer.port()));
      } catch (IOException | UnresolvedAddressException e) {
        unreached.add(peer.executorId());
      }
    }
    try {
      Thread.sleep(ROUND.toMillis());
    } finally {
      channels.forEach(
          (id, channel) -> {
            try (channel) {
              if (!unreached.contains(id) && !channel.finishConnect()) {
                unreached.add(id);
              }
            } catch (IOException refused) {
              unreached.add(id);
            }
          });
    }
    return unreached;
  }
}
