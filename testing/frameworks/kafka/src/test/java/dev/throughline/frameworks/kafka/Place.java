package dev.throughline.frameworks.kafka;

/** Where an id is looked at. */
enum Place {
  HANDLER(Shop.ORDERS),
  ERROR_HANDLER(Shop.FAILING),
  SENT(Shop.ORDERS - Shop.FAILING),
  DEAD_LETTER(Shop.FAILING);

  /** How many different orders come by. */
  final int orders;

  Place(int orders) {
    this.orders = orders;
  }
}
