#pragma once

#include <string_view>

namespace elastica::outside {

/// The solver's side of the protocol, for a .m file. It is compiled in so that the library needs no
/// files beside it.
inline constexpr std::string_view matlab_host = R"matlab(function elastica_host()
  folder = getenv('ELASTICA_FOLDER');
  [home, name] = fileparts(getenv('ELASTICA_SOLVER'));
  if exist('OCTAVE_VERSION', 'builtin')
    crash_dumps_octave_core(false);
  else
    maxNumCompThreads(str2double(getenv('OMP_NUM_THREADS')));
  end
  addpath(folder);
  mlock();  % A solver may say `clear all`.
  kept('folder', [folder '/']);
  kept('requests', fopen([folder '/requests'], 'w'));
  kept('answers', fopen([folder '/answers'], 'r'));
  say('operators');  % This host knows them, and asks the solver in turn.
  if ~isempty(getenv('ELASTICA_DECLARE'))
    declare();
    return
  end
  answer = 'again';
  while strcmp(answer, 'again')
    cd(home);
    try
      run_solver(name);
    catch failure
      if strcmp(failure.identifier, 'elastica:skip')
        say(['skip ' strrep(failure.message, char(10), ' ')]);
      elseif ~strcmp(failure.identifier, 'elastica:stop')
        place = failure.stack(strncmp({failure.stack.file}, home, numel(home)));
        if ~isempty(place) && place(1).line > 0
          fprintf(2, '%s, line %d: ', place(1).name, place(1).line);
        end
        fprintf(2, '%s\n', failure.message);
        exit(1);
      end
    end
    answer = ask('done');
  end
end

% What the functions below share. With a value it sets the name, and without it gets it.
function value = kept(name, value)
  persistent values
  if nargin > 1
    values.(name) = value;
  else
    value = values.(name);
  end
end

function run_solver(name)
  problem = jsondecode(fileread([kept('folder') 'problem.json']));
  kept('shape', [problem.rows, problem.cols]);
  keys = problem.keys;
  problem = rmfield(problem, 'keys');
  problem = add_operator(problem, name);
  problem.data = read_array('data.npy', kept('data_shape'));
  problem.mask = read_array('mask.npy', kept('data_shape')) ~= 0;
  problem.energy = @(u) evaluate('energy', u);
  problem.energy_and_gradient = @(u) evaluate('gradient', u);
  problem.gradient = @(u) gradient_alone(u);
  u = read_array('u.npy', kept('shape'));
  % In the base workspace, our own variables and functions do not hide the name.
  evalin('base', ['clear ' name]);  % Its persistent variables belong to the last run.
  solver = evalin('base', ['@' name]);
  inputs = {problem, u, @(u) report(u), keys};
  if count_inputs(solver, name) == 3
    if ~isempty(fieldnames(keys))
      error('elastica:keys', '%s is given keys (%s), so it needs a fourth input', name, ...
            strjoin(fieldnames(keys)', ', '));
    end
    inputs(4) = [];
  end
  returns = nargout(solver) ~= 0;
  kept('going', true);
  kept('last', []);
  kept('seconds', 0);
  ask('ready');
  own_time(0);
  if ~returns
    solver(inputs{:});
    return
  end
  u = solver(inputs{:});
  last = kept('last');
  is_iterate = ~isempty(u) && (isempty(last) || (isnumeric(u) && ~isscalar(u)));
  if kept('going') && is_iterate && ~isequal(u(:), last(:))
    report(u);
  end
end

% Passes on the solver's comment lines `% tune_range KEY LOW HIGH` and `% own_energy`.
function declare()
  source = fileread(getenv('ELASTICA_SOLVER'));
  ranges = regexpi(source, '^[ \t]*[%#]+[ \t]*tune_range[ \t]+([^\r\n]+)', 'tokens', 'lineanchors');
  for i = 1:numel(ranges)
    say(['range ' ranges{i}{1}]);
  end
  if ~isempty(regexpi(source, '^\s*[%#]+\s*own_energy\s*$', 'once', 'lineanchors'))
    say('own_energy');
  end
end

function problem = add_operator(problem, name)
  kept('data_shape', kept('shape'));
  if ~isfield(problem, 'operator')
    problem.operator = [];
    return
  end
  source = fileread(getenv('ELASTICA_SOLVER'));
  if isempty(regexpi(source, '^\s*[%#]+\s*takes[ _]operators\s*$', 'once', 'lineanchors'))
    error('elastica:skip', 'takes no forward operator; if it does, add the line %% takes_operators to %s.m', name);
  end
  K = problem.operator;
  kept('data_shape', [K.data_rows, K.data_cols]);
  if strcmp(K.type, 'blur')
    K.kernel = read_array('kernel.npy', [K.kernel_rows, K.kernel_cols]);
  end
  K.apply = @(u) map('apply', u, 'x.npy', kept('shape'), 'y.npy', kept('data_shape'));
  K.adjoint = @(y) map('adjoint', y, 'y.npy', kept('data_shape'), 'x.npy', kept('shape'));
  problem.operator = K;
end

function result = map(request, values, from, from_shape, to, to_shape)
  pause_clock();
  write_array(from, values, from_shape);
  ask(request);
  result = read_array(to, to_shape);
  if ~isequal(size(values), from_shape)
    result = result(:);
  end
  own_time(0);
end

function count = count_inputs(solver, name)
  try
    count = nargin(solver);
  catch failure
    error('elastica:file', '%s\n%s.m must define function %s(problem, u, report, keys)', ...
          failure.message, name, name);
  end
end

% The seconds since the last call with an input. The solver's own tic and toc are left alone.
function seconds = own_time(~)
  persistent started
  if nargin > 0
    started = tic;
  else
    seconds = toc(started);
  end
end

function going = report(u)
  seconds = own_time();
  stop_if_over();
  write_array('u.npy', u, kept('shape'));
  going = strcmp(ask(sprintf('iterate %.9f', max(0, kept('seconds') + seconds))), 'go');
  kept('going', going);
  kept('last', u);
  kept('seconds', 0);
  own_time(0);
end

function pause_clock()
  seconds = own_time();
  stop_if_over();
  kept('seconds', kept('seconds') + seconds);
end

function [energy, slope] = evaluate(request, u)
  pause_clock();
  write_array('x.npy', u, kept('shape'));
  energy = str2double(ask(request));
  if nargout > 1
    slope = reshape(read_array('gradient.npy', kept('shape')), size(u));
  end
  own_time(0);
end

function slope = gradient_alone(u)
  [~, slope] = evaluate('gradient', u);
end

function stop_if_over()
  if ~kept('going')
    error('elastica:stop', 'the run is over');
  end
end

function say(line)
  fprintf(kept('requests'), '%s\n', line);
  if exist('OCTAVE_VERSION', 'builtin')
    fflush(kept('requests'));
  end
end

% Byte by byte, as fgetl waits for what follows the line.
function answer = ask(line)
  say(line);
  answers = kept('answers');
  answer = '';
  byte = fread(answers, 1, 'uint8');
  while ~isempty(byte) && byte ~= 10
    answer(end + 1) = char(byte);
    byte = fread(answers, 1, 'uint8');
  end
end

function values = read_array(name, shape)
  file = fopen([kept('folder') name], 'r');
  fseek(file, 128, 'bof');
  values = fread(file, fliplr(shape), 'double').';
  fclose(file);
end

function write_array(name, values, shape)
  flat = isvector(values) && numel(values) == prod(shape);
  if isfloat(values) && ~isreal(values)
    error('elastica:complex', 'u is complex; give real(u), as after ifft2');
  end
  if ~isfloat(values) || ~(flat || isequal(size(values), shape))
    error('elastica:shape', 'u is a %s array of size %s; give floats of size %s', ...
          class(values), mat2str(size(values)), mat2str(shape));
  end
  file = fopen([kept('folder') name], 'r+');
  fseek(file, 128, 'bof');
  fwrite(file, full(reshape(values, shape)).', 'double');
  fclose(file);
end
)matlab";

}  // namespace elastica::outside
