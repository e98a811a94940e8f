package dev.throughline.jms;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.XAConnectionFactory;
import java.io.File;
import org.apache.activemq.ActiveMQXAConnectionFactory;
import org.apache.activemq.artemis.api.core.SimpleString;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.remoting.impl.netty.NettyAcceptor;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;
import org.apache.activemq.broker.BrokerService;
import org.apache.activemq.broker.TransportConnector;

/** A broker on loopback, shared by all tests. It gives up on a message after two deliveries. */
record Provider(ConnectionFactory plain, XAConnectionFactory xa, String deadLetters) {
  static final Provider ARTEMIS = artemis();
  static final Provider CLASSIC = classic();

  private static Provider artemis() {
    try {
      ConfigurationImpl config = new ConfigurationImpl();
      config.setBrokerInstance(new File("target/artemis"));
      config.setPersistenceEnabled(false).setSecurityEnabled(false).setJMXManagementEnabled(false);
      config.setMaxDiskUsage(-1).addAcceptorConfiguration("tcp", "tcp://127.0.0.1:0");
      config.addAddressSetting(
          "#",
          new AddressSettings()
              .setMaxDeliveryAttempts(2)
              .setDeadLetterAddress(SimpleString.of("DLQ")));
      ActiveMQServer server = ActiveMQServers.newActiveMQServer(config, false);
      server.start();
      int port = ((NettyAcceptor) server.getRemotingService().getAcceptor("tcp")).getActualPort();
      var factory =
          new org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory(
              "tcp://127.0.0.1:" + port + "?confirmationWindowSize=1024");
      return new Provider(factory, factory, "DLQ");
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static Provider classic() {
    try {
      BrokerService broker = new BrokerService();
      broker.setPersistent(false);
      broker.setUseJmx(false);
      broker.setDataDirectory("target/classic");
      TransportConnector connector = broker.addConnector("tcp://127.0.0.1:0");
      broker.start();
      String url =
          "tcp://127.0.0.1:"
              + connector.getServer().getSocketAddress().getPort()
              + "?jms.redeliveryPolicy.maximumRedeliveries=1"
              + "&jms.redeliveryPolicy.initialRedeliveryDelay=0&jms.trustAllPackages=true";
      return new Provider(
          new org.apache.activemq.ActiveMQConnectionFactory(url),
          new ActiveMQXAConnectionFactory(url),
          "ActiveMQ.DLQ");
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
