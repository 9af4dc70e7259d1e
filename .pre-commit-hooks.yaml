# XML and JSON are left out, since most such files are not MARC: set `files` to take them in.
- id: isbd-marc
  name: isbd-marc check
  description: Check MARC 21 records
  entry: isbd-marc check
  language: python
  files: &marc (?i)\.(mrc|marc|mrk|mrk8|marcxml|seq)(\.gz)?$
  require_serial: true  # it shares out the work itself

- id: isbd-marc-fix
  name: isbd-marc fix
  description: Make the safe fixes in MARC 21 records
  entry: isbd-marc fix --in-place
  language: python
  files: *marc
  require_serial: true
