server:
  address: 127.0.0.1
throughline:
  fields: [tenant]
