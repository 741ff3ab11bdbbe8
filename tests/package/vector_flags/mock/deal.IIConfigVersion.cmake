include(${REAL_DEAL_II}/deal.IIConfigVersion.cmake)
