package dev.throughline.examples;

import dev.throughline.grpc.TraceClientInterceptor;
import dev.throughline.grpc.TraceServerInterceptor;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Server;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The front door. A request gets its id here, unless the caller sent one. */
public final class Gateway extends GatewayGrpc.GatewayImplBase {
  private static final Logger log = LoggerFactory.getLogger(Gateway.class);

  private final OrdersGrpc.OrdersBlockingStub orders;

  private Gateway(ManagedChannel toOrders) {
    this.orders = OrdersGrpc.newBlockingStub(toOrders);
  }

  /** Reads {@code PORT} (0 for any) and {@code ORDERS_ADDRESS} from the environment. */
  public static void main(String[] args) throws Exception {
    ManagedChannel toOrders =
        ManagedChannelBuilder.forTarget(System.getenv("ORDERS_ADDRESS"))
            .usePlaintext()
            .intercept(new TraceClientInterceptor())
            .build();

    int port = Integer.parseInt(System.getenv("PORT"));
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
            .addService(new Gateway(toOrders))
            .intercept(new TraceServerInterceptor())
            .build()
            .start();
    log.info("ready on port {}", server.getPort());
    server.awaitTermination();
  }

  @Override
  public void checkout(Order order, StreamObserver<Receipt> response) {
    log.info("checking out {}", order.getItem());
    try {
      response.onNext(orders.place(order));
      response.onCompleted();
    } catch (StatusRuntimeException e) {
      log.error("could not order {}", order.getItem(), e);
      response.onError(e.getStatus().asException());
    }
  }
}
