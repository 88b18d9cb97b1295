cores: all
resources:
  mem_mb: 4000   # jobs start only while their memory estimates add up to less
