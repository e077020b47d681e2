fecsim_add_layer(plots code_axis.cpp figure.cpp gnuplot_script.cpp render.cpp report.cpp theory_guides.cpp)
target_link_libraries(fecsim_plots PUBLIC fecsim_results)
