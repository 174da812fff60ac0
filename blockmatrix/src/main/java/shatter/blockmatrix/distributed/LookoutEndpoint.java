package shatter.blockmatrix.distributed;

import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.rpc.RpcCallContext;
import org.apache.spark.rpc.RpcEndpointRef;
import org.apache.spark.rpc.RpcEnv;
import org.apache.spark.rpc.ThreadSafeRpcEndpoint;
import org.apache.spark.storage.BlockManagerId;
import scala.PartialFunction;
import scala.runtime.AbstractPartialFunction;
import scala.runtime.BoxedUnit;

/** Where each {@link Lookout} reports on the driver, over Spark's own connections. */
public final class LookoutEndpoint implements AutoCloseable {
  /** Takes a report, and names the executors to try next. */
  @FunctionalInterface
  public interface Handler {
    List<BlockManagerId> answer(String executor, List<String> unreached);
  }

  private record Receiver(RpcEnv rpcEnv, Handler handler) implements ThreadSafeRpcEndpoint {
    @Override
    public PartialFunction<Object, BoxedUnit> receiveAndReply(RpcCallContext call) {
      return new AbstractPartialFunction<>() {
        @Override
        public boolean isDefinedAt(Object message) {
          return message instanceof String[];
        }

        @Override
        public BoxedUnit apply(Object message) {
          Lookout.Report report = Lookout.Report.decode((String[]) message);
          call.reply(
              handler.answer(report.executor(), report.unreached()).toArray(BlockManagerId[]::new));
          return BoxedUnit.UNIT;
        }
      };
    }
  }

  private final RpcEnv env;
  private final RpcEndpointRef reference;

  /** Listens under a name, which jobs carry as their {@link Lookout#ENDPOINT}. */
  public LookoutEndpoint(SparkContext context, String name, Handler handler) {
    env = context.env().rpcEnv();
    reference = env.setupEndpoint(name, new Receiver(env, handler));
  }

  @Override
  public void close() {
    env.stop(reference);
  }
}
