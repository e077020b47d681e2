fecsim_add_layer(codecs)
fecsim_add_plugins(codecs
  "Baselines" baselines
  "Algebraic block codes" hamming simplex bch modified_bch rs grs cyclic fire goppa reed_muller
  justesen lexicode general_linear
  "LDPC codes" ldpc random_ldpc block_ldpc
  "Convolutional, turbo and polar codes" conv turbo polar
  "Codes made from codes" compositions operators
  "Check digits" check_digits
  "Standards" circ dvd qr pdf417 gps gsm dvb_s ccsds lte_turbo umts_turbo ccsds_turbo
  nr_ldpc nr_polar dvb_s2 wifi_ldpc wimax_ldpc ccsds_ldpc)
fecsim_add_tables(codecs)
target_link_libraries(fecsim_codecs PUBLIC fecsim_core PRIVATE Boost::headers hwy::hwy)
