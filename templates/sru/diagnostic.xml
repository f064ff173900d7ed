<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">
  <uri>{{ diagnostic.uri }}</uri>{% if diagnostic.details %}
  <details>{{ diagnostic.details }}</details>{% endif %}
  <message>{{ diagnostic.message }}</message>
</diagnostic>
