package dev.throughline.grpc;

import dev.throughline.fixtures.Seen;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;

/** An observer that notes each event with the id that it saw. */
class Noting implements StreamObserver<String> {
  private final Seen seen;

  Noting(Seen seen) {
    this.seen = seen;
  }

  @Override
  public void onNext(String message) {
    seen.at(message);
  }

  @Override
  public void onError(Throwable failure) {
    seen.at(Status.fromThrowable(failure).getCode().name());
  }

  @Override
  public void onCompleted() {
    seen.at("completed");
  }
}
